using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.IO;
using MultiFit.IO.Listing;

namespace MultiFit.Commands.Inputs;

/// <summary>The inputs of a scan, with the flags that choose its columns, rows and samples.</summary>
internal sealed class InputFlags
{
    private readonly SourceFlags source = new();
    private readonly Option<string[]> x = Flag.Repeatable(
        "--x", "COLUMNS", "The first group of columns: names or patterns, as in a,b,'CD*'.");
    private readonly Option<string[]> y = Flag.Repeatable("--y", "COLUMNS", "The second group of columns.");
    private readonly Option<string[]> by = Flag.Repeatable(
        "--by", "COLUMNS", "Scan each value of this data or partition column, or each combination of several, as a sample.");
    private readonly Option<bool> byFile = Flag.Switch("--by-file", "Scan each file as a sample of a cohort.");
    private readonly Option<string> where = Flag.Value(
        "--where", "CONDITION", "Scan only the rows that meet this, as in \"age >= 18 AND site IN ('a', 'b')\".");
    private readonly Option<string[]> categorical = Flag.Repeatable(
        "--categorical", "NAME[=a,b,c]", "Scan a text column as categories, in the order given or else sorted. "
            + "Repeat it for more columns.");
    private readonly Option<string> table = Flag.Value("--table", "NAME", "A table of Spark's catalog, in place of INPUT.");

    public void AddTo(Command command)
    {
        command.AddUnder(Heading.Columns, x, y, where, categorical, table);
        command.AddUnder(Heading.Cohorts, by, byFile);
        source.AddTo(command);
    }

    public TableRequest Read(ParseResult parsed)
    {
        TableRequest request = source.Read(parsed) with
        {
            X = parsed.GetValue(x) ?? [],
            Y = parsed.GetValue(y) ?? [],
            ByColumns = parsed.GetValue(by) ?? [],
            ByFile = parsed.GetValue(byFile),
            Where = parsed.GetValue(where),
            Categorical = parsed.GetValue(categorical) ?? [],
            Table = parsed.GetValue(table),
        };
        if (request.Table is not null && request.Inputs.Count > 0)
            throw new InputException("Give either input files or --table, not both.");
        if (request.Table is null && request.Inputs.Count == 0)
            throw InputFiles.NoInput();
        if (request.X.Count == 0 || request.Y.Count == 0)
        {
            throw new InputException($"{(request.X.Count == 0 ? x : y).Name} is needed: "
                + "name two groups of columns, as in --x a,b --y c,d. `multifit inspect` lists a file's columns.");
        }

        return request;
    }
}
