using MultiFit.IO.Reading;
using static MultiFit.IO.Tests.Tables;

namespace MultiFit.IO.Tests;

public sealed class ChangingFileTests : IDisposable
{
    private const int Rows = 140_000;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.csv.gz")]
    [InlineData("t.parquet")]
    [InlineData("t.fcs")]
    public void A_file_that_changes_between_its_header_and_its_last_row_is_an_error(string name)
    {
        string path = folder[name];
        if (name == "t.fcs")
            FcsBuilder.Floats(new float[2 * Rows]).Save(path);
        else
            Duck($"COPY (SELECT i AS a, 100000 + i AS b FROM range({Rows}) AS t(i)) TO '{path}'");
        byte[] whole = File.ReadAllBytes(path);
        Action[] changes =
        [
            () => File.AppendAllText(path, "1,2\n"),
            () => File.WriteAllBytes(path, whole[..^14]),
            () => File.WriteAllBytes(path, whole),
            () => File.Move(folder.Write("other", "a,b\n1,2\n"), path, overwrite: true),
        ];
        foreach (Action change in changes)
        {
            AssertNoticed(path, whole, before: change, during: () => { });
            AssertNoticed(path, whole, before: () => { }, during: change);
        }
    }

    private static void AssertNoticed(string path, byte[] whole, Action before, Action during)
    {
        File.WriteAllBytes(path, whole);
        File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch);
        using var table = LocalTable.Resolve(Request(path) with { Threads = 1 }, default);
        before();
        string message = Assert.Throws<InputException>(() => table.Read(new AfterFirstPiece(during), default)).Message;
        Assert.Contains($"{path} changed while it was being read", message);
    }

    private sealed class AfterFirstPiece(Action? action) : IProgress<double>
    {
        public void Report(double value) => Interlocked.Exchange(ref action, null)?.Invoke();
    }
}
