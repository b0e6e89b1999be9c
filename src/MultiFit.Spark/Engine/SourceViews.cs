using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Spark.Statements;

namespace MultiFit.Spark.Engine;

/// <summary>One attempt at opening a request's inputs: as few views as will serve, or else one for each file.</summary>
internal sealed record SourceViews(
    Workspace Workspace, string Version, List<ScanPart> Parts, ValuesStatement Values, List<string> Warnings, bool FileByFile)
{
    public static SourceViews Open(
        ISqlSession session, TableRequest request, SparkTuning tuning, bool fileByFile, CancellationToken cancellation)
    {
        var workspace = new Workspace(session, tuning);
        try
        {
            string version = (string)workspace.RunForOneRow("SELECT version() AS version", cancellation)[0]!;
            var warnings = new List<string>();
            List<ScanPart> parts = ScanSource.Open(workspace, request, fileByFile, warnings, cancellation);
            return new(workspace, version.Split(' ')[0], parts, new ValuesStatement(request, parts), warnings, fileByFile);
        }
        catch
        {
            workspace.Dispose();
            throw;
        }
    }

    public ScanColumns Sides(ColumnInfo[] all) => new(all[..Parts[0].Selection.X.Count], all[Parts[0].Selection.X.Count..]);
}
