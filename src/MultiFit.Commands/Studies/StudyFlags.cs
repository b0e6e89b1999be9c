using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.IO;

namespace MultiFit.Commands.Studies;

/// <summary>The flags that describe a cohort's samples, and say which groups of them to compare.</summary>
internal sealed class StudyFlags
{
    private readonly Option<string> samples =
        Flag.Path("--samples", "SHEET", "A CSV or xlsx file with a row for each sample, which its first column names.");

    private readonly Option<string> worksheet =
        Flag.Value("--samples-sheet", "NAME", "The sheet to take, if the workbook of --samples has several.");

    private readonly Option<string> compare = Flag.Value(
        "--compare", "COLUMN", "Test whether the dependence differs between the groups in this column of the sheet or the data.");

    private readonly Option<string> within =
        Flag.Value("--within", "COLUMN", "Compare only samples that have the same value here, such as one donor's.");

    public void AddTo(Command command) => command.AddUnder(Heading.Cohorts, samples, worksheet, compare, within);

    public StudyPlan Read(ParseResult parsed, TableRequest request)
    {
        var plan = new StudyPlan(parsed.GetValue(samples), parsed.GetValue(compare), parsed.GetValue(within))
        {
            Worksheet = parsed.GetValue(worksheet),
        };
        if (plan is { Worksheet: not null, Sheet: null })
            throw new InputException("--samples-sheet chooses a sheet of the workbook that --samples names, and there is none.");
        if (plan is { Within: not null, Compare: null })
            throw new InputException("--within needs --compare, which names the groups to compare within each.");
        if (!request.IsCohort && (plan.Sheet ?? plan.Compare) is not null)
        {
            throw new InputException($"{(plan.Compare is null ? samples : compare).Name} needs a cohort. "
                + "Say what a sample is, with --by COLUMN or --by-file.");
        }

        return request.ByFile && plan is { Compare: not null, Sheet: null }
            ? throw new InputException("With --by-file, --compare needs --samples: a sheet that gives each file's group.")
            : plan;
    }
}
