using MultiFit.Spark.Sessions;

namespace MultiFit.Tests.Support;

/// <summary>A folder and a stand-in session, for tests that hold Spark's reading of files to the in-process one.</summary>
public abstract class SourceTest : IDisposable
{
    private static readonly ScanOptions FirstCuts = new() { MaxResolution = 0 };

    private protected ScratchFolder Folder { get; } = new();

    private protected Recorder Session { get; } = new();

    private protected TableRequest Lake => Engines.Request(Folder["lake"]);

    private protected Cluster Cluster
    {
        get => Session.Inner.Cluster;
        set => Session.Inner.Cluster = value;
    }

    /// <summary>How many parts the last scan read the union of.</summary>
    private protected int Parts =>
        Session.Log.FindLast(statement => statement.Sql.Contains("_values AS")).Sql.Split("UNION ALL").Length;

    public void Dispose()
    {
        Session.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static TableRequest Fault(string name, string x = "x") =>
        Engines.Request(Repository.Data($"spark/faults/{name}"), x);

    private protected string Parquet(string name, string columns = Simulated.Pair, int rows = 40) =>
        Simulated.Parquet(Folder[$"lake/{name}"], columns, rows);

    /// <summary>Checks that the engines agree, and gives the complete rows.</summary>
    private protected long Agreed(TableRequest request, SparkTuning? tuning = null) =>
        Engines.AssertAgree(request, FirstCuts, tuning, Session).Sum(sample => sample.Complete);

    private protected string Refusal(TableRequest request, SparkTuning? tuning = null)
    {
        string message = Assert.Throws<InputException>(() => Engines.Open(Session, request, tuning)).Message;
        Assert.Empty(Session.Inner.Views);
        return message;
    }
}
