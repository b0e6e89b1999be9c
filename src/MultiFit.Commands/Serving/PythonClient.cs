using System.IO.Compression;
using System.Reflection;

namespace MultiFit.Commands.Serving;

/// <summary>The Python package, which the program carries so that spark-submit needs nothing installed.</summary>
internal static class PythonClient
{
    public const string Flag = "--python-client";

    /// <summary>Writes it as a zip, which Python can import from.</summary>
    public static void Write(Stream output)
    {
        Assembly assembly = typeof(PythonClient).Assembly;
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.EndsWith(".py", StringComparison.Ordinal)))
        {
            using Stream source = assembly.GetManifestResourceStream(name)!;
            using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
            source.CopyTo(entry);
        }
    }
}
