using MultiFit.Commands.Outputs;
using MultiFit.Engine;
using MultiFit.IO.Writing;
using MultiFit.Report;
using MultiFit.Report.Data;
using MultiFit.Report.Text;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Scanning;

/// <summary>The files that a scan gives.</summary>
internal sealed class ScanFiles(ScanPlan plan, CancellationToken cancellation)
{
    public ResultFiles Of(ScanOutcome outcome, IScanEngine engine) => new(
        outcome.Run!.Id,
        stream => ResultJson.Write(outcome, stream),
        plan.To.WantsReport ? ResultFiles.AsText(stream => WriteReport(stream, outcome, engine)) : null,
        [.. ResultTables.OfFolder(outcome)],
        ResultTables.TestedTables(outcome),
        outcome.Tested);

    // A report is passed around, so it names its inputs without their folders.
    private void WriteReport(Stream stream, ScanOutcome outcome, IScanEngine engine)
    {
        const int InputsNamed = 3;
        static string NameOf(string input) => input == "-" ? InputFile.StandardInputName : Path.GetFileName(input.TrimEnd('/', '\\'));
        string[] names = [.. outcome.Run!.Inputs.Select(NameOf)];
        string? by = plan.Request.ByFile ? "file" : plan.Request.ByText;
        (string, string)[] samples = by is null ? [] : [("By", by)];
        ListedFindings findings = outcome.IsCohort ? ListedFindings.Of(outcome.All) : ListedFindings.Of(outcome.First);
        findings = findings.From(engine, withRows: !plan.NoPoints, cancellation);
        var context = new ReportContext
        {
            Source = plan.Request.Table ?? ValueText.FirstFew(names, InputsNamed),
            Settings = [.. ChosenRows.Settings(plan.Request), .. samples, ("Engine", engine.Name)],
            Warnings = [.. engine.Warnings.Select(Secrets.Redact)],
        };
        if (outcome.IsCohort)
            HtmlReport.Write(stream, outcome.All, findings, context);
        else
            HtmlReport.Write(stream, outcome.First, findings, context);
    }
}
