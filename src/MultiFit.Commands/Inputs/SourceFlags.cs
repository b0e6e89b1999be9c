using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.IO;
using MultiFit.Tables.Paths;

namespace MultiFit.Commands.Inputs;

/// <summary>The input files of any command, with the flags that say how to read them.</summary>
internal sealed class SourceFlags
{
    private readonly Argument<string[]> inputs = new("INPUT")
    {
        Description = "CSV, Parquet, FCS or .xlsx files, folders of them, or patterns like 'data/*.csv'. - is standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> format = Flag.Choice<TableFormat>(
        "--format", "The inputs' format, where their names and contents do not tell.");
    private readonly Option<string> compensate = new PathOption("--compensate")
    {
        HelpName = "MATRIX.csv",
        Description = "FCS: undo spillover, by each file's own matrix or by the one named.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> dataSet = Flag.Value(
        "--data-set", "N", "FCS: which data set of each file to read. Default: 1.");
    private readonly Option<string> sheet = Flag.Value("--sheet", "NAME", "Excel: which sheet to read, by name or by number.");
    private readonly Option<string> delimiter = Flag.Value(
        "--delimiter", "CHAR", "Text: what parts the fields: a character, or comma, semicolon, tab, pipe or space.");
    private readonly Option<string> decimalMark = Flag.Value("--decimal", "point|comma", "Text: the decimal mark.");
    private readonly Option<string> thousands = Flag.Value(
        "--thousands", "CHAR", "Text: what groups the digits of large numbers.");
    private readonly Option<string> encoding = Flag.Value(
        "--encoding", "NAME", "Text: the encoding, such as utf-16 or windows-1251.");
    private readonly Option<string> skip = Flag.Value("--skip", "N", "Text: how many lines stand above the header.");
    private readonly Option<string> footer = Flag.Value("--footer", "N", "Text: how many lines at the end are not data.");
    private readonly Option<bool> header = Flag.Switch(
        "--header", "Text: the first row names the columns, even if it holds numbers.");
    private readonly Option<bool> noHeader = Flag.Switch(
        "--no-header", "Text: the first row is data, and the columns are V1, V2 and so on.");
    private readonly Option<string> unitsRows = Flag.Value(
        "--units-rows", "N", "Text: how many rows of units or notes stand under the header.");
    private readonly Option<bool> rowNames = Flag.Switch(
        "--row-names", "Text: the header is one name short, as each row begins with its own name, like R's.");
    private readonly Option<bool> noRowNames = Flag.Switch(
        "--no-row-names", "Text: the header is one name short, as the last field has none.");
    private readonly Option<string> quote = Flag.Value(
        "--quote", "double|none", "Text: whether double quotes enclose fields, or are ordinary characters.");
    private readonly Option<string> comment = Flag.Value("--comment", "CHAR", "Text: ignore every line that begins with this.");
    private readonly Option<string[]> missing = Flag.Repeatable(
        "--missing", "TEXT", "Text: a further mark of a missing value, such as -999. Repeat it for more.");
    private readonly Option<bool> onlyNamedMissing = Flag.Switch(
        "--no-default-missing", "Text: take NA, null and the like as they stand.");
    private readonly Option<string> dateOrder = Flag.Value(
        "--date-order", "dmy|mdy", "Text: whether 01/02/2026 has its day or its month first.");

    public void AddTo(Command command)
    {
        command.Arguments.Add(inputs);
        command.AddUnder(Heading.Reading, format, compensate, dataSet, sheet);
        command.AddUnder(Heading.Reading, delimiter, quote, decimalMark, thousands, encoding, skip, header, noHeader, unitsRows);
        command.AddUnder(Heading.Reading, rowNames, noRowNames, footer, comment, missing, onlyNamedMissing, dateOrder);
    }

    public TableRequest Read(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(inputs) ?? [];
        string? matrix = parsed.GetValue(compensate);

        // In `--compensate plate/` the word after the flag is an input.
        if (matrix is not null && (matrix == "-" || Directory.Exists(matrix) || FileFormats.ByName(matrix) == TableFormat.Fcs))
            (paths, matrix) = ([matrix, .. paths], null);
        return new()
        {
            Inputs = paths,
            Format = parsed.GetValue(format) is null ? null : parsed.GetChoice<TableFormat>(format),
            Compensate = parsed.GetResult(compensate) is not null,
            SpilloverFile = matrix,
            DataSet = parsed.GetInt(dataSet),
            Sheet = parsed.GetValue(sheet),
            Text = new()
            {
                Delimiter = Character(parsed, delimiter),
                DecimalMark = Character(parsed, decimalMark),
                ThousandsMark = Character(parsed, thousands),
                Encoding = parsed.GetValue(encoding),
                SkipLines = parsed.GetInt(skip),
                FooterLines = parsed.GetInt(footer),
                HasHeader = EitherOr(parsed, header, noHeader),
                UnitsRows = parsed.GetInt(unitsRows),
                HasRowNames = EitherOr(parsed, rowNames, noRowNames),
                Quoted = parsed.GetValue(quote)?.ToUpperInvariant() switch
                {
                    null => null,
                    "DOUBLE" or "\"" => true,
                    "NONE" or "" => false,
                    _ => throw new InputException($"--quote takes double or none, not '{parsed.GetValue(quote)}'."),
                },
                Comment = Character(parsed, comment),
                Missing = parsed.GetValue(missing) ?? [],
                UsualMissingMarks = !parsed.GetValue(onlyNamedMissing),
                DayFirst = parsed.GetValue(dateOrder)?.ToUpperInvariant() switch
                {
                    null => null,
                    "DMY" => true,
                    "MDY" => false,
                    _ => throw new InputException($"--date-order takes dmy or mdy, not '{parsed.GetValue(dateOrder)}'."),
                },
            },
        };
    }

    private static bool? EitherOr(ParseResult parsed, Option<bool> yes, Option<bool> no)
    {
        if (parsed.GetValue(yes) && parsed.GetValue(no))
            throw new InputException($"{yes.Name} and {no.Name} cannot be used together.");
        return parsed.GetValue(yes) ? true : parsed.GetValue(no) ? false : null;
    }

    private static char? Character(ParseResult parsed, Option<string> flag) => parsed.GetValue(flag) switch
    {
        null => null,
        [var only] => only,
        "comma" => ',',
        "semicolon" => ';',
        "tab" or "\\t" => '\t',
        "pipe" => '|',
        "space" => ' ',
        "point" => '.',
        var text =>
            throw new InputException(
                $"{flag.Name} takes one character, or comma, semicolon, tab, pipe, space or point, not '{text}'."),
    };
}
