namespace MultiFit.IO.Storage;

/// <summary>
/// A hidden name for output that is not whole yet. Whatever is still there is deleted on disposal, or by <see cref="AbandonAll"/> when the
/// process must end at once.
/// </summary>
internal sealed class PendingPath : IDisposable
{
    private static readonly Lock Gate = new();
    private static readonly List<PendingPath> Open = [];
    private static bool abandoned;

    public PendingPath(string folder)
    {
        Path = System.IO.Path.Combine(folder, $".multifit-{Guid.NewGuid():N}.tmp");
        Uninterrupted(() => Open.Add(this));
    }

    public string Path { get; }

    /// <summary>Runs a step that <see cref="AbandonAll"/> must come wholly before or wholly after.</summary>
    public static void Uninterrupted(Action step)
    {
        lock (Gate)
        {
            if (abandoned)
                throw new OperationCanceledException();
            step();
        }
    }

    public static void AbandonAll()
    {
        lock (Gate)
        {
            abandoned = true;
            while (Open.Count > 0)
                Open[^1].Dispose();
        }
    }

    /// <summary>Runs a step of writing, and has any failure name the user's path and not the hidden one.</summary>
    public static void Naming(string path, Action step)
    {
        try
        {
            step();
        }
        catch (Exception exception) when (exception is IOException and not OutputException or UnauthorizedAccessException)
        {
            throw new OutputException($"'{path}'", exception);
        }
    }

    public void Dispose()
    {
        lock (Gate)
        {
            Open.Remove(this);
            try
            {
                if (Directory.Exists(Path))
                    Directory.Delete(Path, recursive: true);
                else
                    File.Delete(Path);
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // The failure that brought us here is the one to report.
            }
        }
    }
}
