namespace MultiFit.Tests.Support;

/// <summary>Where the tests' files are.</summary>
internal static class Repository
{
    public static string Root { get; } = RepositoryRoot.Find();

    public static string File(string relative) => Path.Combine(Root, relative);

    public static string Data(string relative) => Path.Combine(Root, "tests", "data", relative);

    /// <summary>A file of other people's, kept beside the checkout. The calling test is skipped where it is absent.</summary>
    public static string External(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("MULTIFIT_EXTERNAL_DATA") ?? Path.Combine(Root, "..", "shared");
        string path = Path.GetFullPath(Path.Combine(folder, relative));
        string advice = $"{relative} is not on this machine; set MULTIFIT_EXTERNAL_DATA to the folder that holds it.";
        Assert.SkipUnless(Path.Exists(path), advice);
        return path;
    }
}
