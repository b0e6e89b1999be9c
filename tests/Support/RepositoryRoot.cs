namespace MultiFit.Tests.Support;

internal static class RepositoryRoot
{
    public static string Find()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "MultiFit.Spark.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("This must run inside the repository.");
        return folder.FullName;
    }
}
