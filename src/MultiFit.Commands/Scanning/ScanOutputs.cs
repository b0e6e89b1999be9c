using System.Text;
using MultiFit.Commands.Checkpoints;
using MultiFit.Commands.Lakes;
using MultiFit.Commands.Terminal;
using MultiFit.Engine;
using MultiFit.IO;
using MultiFit.IO.Storage;
using MultiFit.IO.Writing;
using MultiFit.Report;
using MultiFit.Report.Data;
using MultiFit.Report.Text;
using MultiFit.Spark;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>The files that a scan writes. All are made in full before any of them appears.</summary>
internal sealed class ScanOutputs(ScanPlan plan, ISqlSession? session, CancellationToken cancellation)
{
    public const string ResultName = "result.json";
    private const string ReportName = "report.html";

    public List<string> Written { get; } = [];

    private string[] Files => [.. new[] { plan.Tables, plan.Report }.OfType<string>()];

    private string[] FolderFiles => [ResultName, ReportName, .. ResultTables.NamesInFolder(plan.Kind)];

    public static string AsText(Action<Stream> write)
    {
        var bytes = new MemoryStream();
        write(bytes);
        return Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length);
    }

    /// <summary>Refuses now what could not be written after the scan.</summary>
    public void Check()
    {
        foreach (string place in plan.Checkpoint is null ? Files : [.. Files, plan.Checkpoint])
        {
            if (LakeUri.Is(place))
                throw new InputException(
                    $"Only --out can be a lake URI. For '{RunRecord.WithoutSecrets(place)}', give a path of this machine or of a mounted volume.");
        }

        if (plan.Tables is not null)
            ResultWriter.IsParquet(plan.Tables);
        foreach (string file in Files)
            AtomicFile.Check(file);
        if (plan.Checkpoint is not null)
            AtomicFile.CheckAncestors(Path.Combine(plan.Checkpoint, CheckpointIdentity.FileName));
        if (plan.Out is not null && LakeUri.Is(plan.Out) && session is null)
            throw new InputException($"Only Spark can write to '{RunRecord.WithoutSecrets(plan.Out)}'. Add --remote, or give a local folder.");
        string[] targets = Files;
        if (plan.Out is not null && !LakeUri.Is(plan.Out))
        {
            StagedFolder.Check(plan.Out, FolderFiles);
            targets = [.. targets, .. FolderFiles.Select(name => Path.Combine(plan.Out, name))];
        }

        var seen = new HashSet<string>();
        if (targets.FirstOrDefault(target => !seen.Add(Path.GetFullPath(target))) is { } twice)
            throw new InputException($"Two outputs would both be written to '{twice}'.");
        CheckAgainstInputs(plan.Request.Inputs.Append(plan.Request.SpilloverFile).Append(plan.Baseline).OfType<string>());
    }

    public void CheckAgainstInputs(IEnumerable<string> inputs)
    {
        static string Resolved(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
        foreach (string file in Files.Where(File.Exists))
        {
            if (inputs.Where(File.Exists).Select(Resolved).Contains(Resolved(file)))
                throw new InputException($"'{file}' is an input, and would be overwritten. Choose another name for the output.");
        }
    }

    public void Write(ScanOutcome outcome, IScanEngine engine, ProgressDisplay progress)
    {
        if ((plan.Out ?? plan.Tables ?? plan.Report) is null)
            return;
        string report = (plan.Out ?? plan.Report) is null ? "" : AsText(stream => WriteReport(stream, outcome, engine));
        void CopyReport(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(report));
        RowSet Shown(RowSet table) => table with { Rows = WithProgress(table.Rows, outcome.Tested, progress) };

        using AtomicFile? tables = plan.Tables is null
            ? null
            : AtomicFile.Prepare(plan.Tables, ResultWriter.TablesWriter(Shown(ResultTables.TestedTables(outcome)), plan.Tables, cancellation));
        using AtomicFile? page = plan.Report is null ? null : AtomicFile.Prepare(plan.Report, CopyReport);
        if (plan.Out is not null && LakeUri.Is(plan.Out))
        {
            WriteToLake($"{plan.Out.TrimEnd('/')}/{outcome.Run!.Id}", outcome, report);
        }
        else if (plan.Out is not null)
        {
            using var folder = new StagedFolder(plan.Out);
            foreach ((string name, RowSet rows) in ResultTables.OfFolder(outcome))
                folder.Write(name, stream => ParquetRows.Write(Shown(rows), stream, cancellation));
            folder.Write(ReportName, CopyReport);
            folder.Write(ResultName, stream => ResultJson.Write(outcome, stream));
            cancellation.ThrowIfCancellationRequested();
            folder.Commit();
            Written.Add(plan.Out);
        }
        else
        {
            cancellation.ThrowIfCancellationRequested();
        }

        tables?.Commit();
        page?.Commit();
        Written.AddRange(Files);
    }

    private static IEnumerable<object?[]> WithProgress(IEnumerable<object?[]> rows, long most, ProgressDisplay progress)
    {
        const int RowsPerReport = 100_000;
        long written = 0;
        foreach (object?[] row in rows)
        {
            if (++written % RowsPerReport == 0)
                progress.Show("writing", (double)written / most, ValueText.Count(written, "row"));
            yield return row;
        }
    }

    // A lake has no rename to rely on. The folder is this run's alone, and counts once its _SUCCESS is there.
    private void WriteToLake(string folder, ScanOutcome outcome, string report)
    {
        var lake = new LakeWriter(session!);
        foreach ((string name, RowSet rows) in ResultTables.OfFolder(outcome))
            lake.WriteTable($"{folder}/{name}", rows, cancellation);
        lake.WriteText($"{folder}/{ReportName}", report, cancellation);
        lake.WriteText($"{folder}/{ResultName}", AsText(stream => ResultJson.Write(outcome, stream)), cancellation);
        lake.WriteText($"{folder}/{HivePath.Success}", outcome.Run!.Id, cancellation);
        Written.Add(RunRecord.WithoutSecrets(folder));
    }

    // A report is passed around, so it names its inputs without their folders.
    private void WriteReport(Stream stream, ScanOutcome outcome, IScanEngine engine)
    {
        const int InputsNamed = 3;
        string[] names = [.. outcome.Run!.Inputs.Select(input => input == "-" ? "standard input" : Path.GetFileName(input.TrimEnd('/', '\\')))];
        (string Name, string? Value)[] settings =
            [("Where", plan.Request.Where), ("By", plan.Request.ByFile ? "file" : plan.Request.By), ("Engine", engine.Name)];
        ListedFindings findings = outcome.IsCohort ? ListedFindings.Of(outcome.All) : ListedFindings.Of(outcome.First);
        if (!plan.NoPoints)
            findings = findings.WithRows(engine, cancellation);
        var context = new ReportContext
        {
            Source = plan.Request.Table ?? ValueText.FirstFew(names, InputsNamed),
            Settings = [.. settings.Where(each => each.Value is not null).Select(each => (each.Name, each.Value!))],
            Warnings = engine.Warnings,
        };
        if (outcome.IsCohort)
            HtmlReport.Write(stream, outcome.All, findings, context);
        else
            HtmlReport.Write(stream, outcome.First, findings, context);
    }
}
