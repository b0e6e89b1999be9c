using MultiFit.IO;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Dialects;

/// <summary>Works out a text table's dialect from its beginning.</summary>
internal static class DialectGuesser
{
    // In order of preference: a comma turns up in other tables' numbers, and a space in anything.
    private const string Delimiters = "\t;|, ";

    /// <summary>Guesses what the options leave open.</summary>
    /// <param name="head">The file's first lines, each of them whole.</param>
    /// <param name="request">Its text options override the guesses, and the columns it names help to tell the header from a title.</param>
    /// <param name="source">The file's name, for messages.</param>
    public static TextDialect Guess(ReadOnlySpan<char> head, TableRequest request, string source)
    {
        TextOptions options = request.Text;
        Check(options);
        int start = head.StartsWith('\uFEFF') ? 1 : 0;
        for (int line = 0; line < options.SkipLines && start < head.Length; line++)
            start = RecordSplitter.NextLine(head, start);

        char? stated = options.Delimiter;
        int second = RecordSplitter.NextLine(head, start);
        if (head[start..second].TrimEnd("\r\n").Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char named])
            (stated, start) = (stated ?? named, second);

        TableSketch? best = null;
        foreach (char delimiter in stated?.ToString() ?? Delimiters)
        {
            if (stated is null && (delimiter == options.DecimalMark || !head[start..].Contains(delimiter)))
                continue;
            var sketch = new TableSketch(head, start, delimiter, request, source);
            if ((stated is not null || sketch.Width > 1) && (best is null || sketch.Score > best.Score))
                best = sketch;
        }

        best ??= new TableSketch(head, start, options.DecimalMark == ',' ? ';' : ',', request, source);
        if (best.Width == 0)
        {
            throw new InputException(options.SkipLines > 0 ? $"{source} has nothing after the lines that --skip leaves out."
                : head.Contains('#') ? $"{source} has only lines that begin with #. If they are its table, add --skip 0."
                : $"{source} is empty.");
        }

        return new(best.Delimiter, best.Names(), SyntaxOf(best, options))
        {
            SkippedLines = RecordSplitter.CountLines(head[..best.TableStart]),
            HasHeader = best.HasHeader,
            HasRowNames = best.HasRowNames,
            Comment = options.Comment,
            DataStart = best.DataStart,
            FewestFields = best.FewestFields,
        };
    }

    private static void Check(TextOptions options)
    {
        if (options.Delimiter is '"' or '\r' or '\n')
            throw new InputException("--delimiter cannot be a quote or a line end.");
        if (options.DecimalMark is not (null or '.' or ','))
            throw new InputException("--decimal must be a point or a comma.");
        if (options.ThousandsMark is not (null or '.' or ',' or ' ' or '\'') || (options.ThousandsMark ?? ' ') == options.DecimalMark)
            throw new InputException("--thousands must be a point, a comma, a space or an apostrophe, and not the decimal mark.");
        if (options.SkipLines < 0 || options.FooterLines < 0)
            throw new InputException("--skip and --footer count lines, so they cannot be negative.");
    }

    private static FieldSyntax SyntaxOf(TableSketch sketch, TextOptions options)
    {
        int points = 0, commas = 0, groups = 0;
        bool dayFirst = false, monthFirst = false, pointMayGroup = sketch.Delimiter == ';';
        char? grouping = null;
        foreach (string[] row in sketch.DataRows())
        {
            foreach (string field in row)
            {
                if (NumberText.TryParse(field, '.', out _))
                {
                    points += field.Contains('.') && !NumberStyling.MayBeGrouped(field, '.', pointMayGroup) ? 1 : 0;
                }
                else if (NumberText.TryParse(field, ',', out _))
                {
                    (groups, commas) = NumberStyling.MayBeGrouped(field, ',', pointMayGroup) ? (groups + 1, commas) : (groups, commas + 1);
                }
                else if (field.Length >= 5 && (char.IsAsciiDigit(field[0]) || field[0] == '-'))
                {
                    if (NumberStyling.MarksShownBy(field) is var (thousands, decimalMark))
                    {
                        (grouping, points, commas) =
                            (grouping ?? thousands, points + (decimalMark == '.' ? 1 : 0), commas + (decimalMark == ',' ? 1 : 0));
                    }

                    bool? shown = TimeText.DayFirstShownBy(field);
                    (dayFirst, monthFirst) = (dayFirst || shown == true, monthFirst || shown == false);
                }
            }
        }

        // A program put the quotes round "1,234", so beside decimal points it is no slip of the hand.
        grouping ??= sketch.Delimiter == ',' && groups > 0 && points > 0 && commas == 0 ? ',' : null;
        char? stated = options.DecimalMark ?? DecimalMarkBeside(options.ThousandsMark);
        char? mark = stated ?? (commas > points ? ',' : points > 0 || sketch.Delimiter == ',' ? '.' : null);
        grouping = options.ThousandsMark ?? (grouping == mark ? null : grouping);
        return new(FieldSyntax.MissingMarksOf(options), mark, grouping, options.DayFirst ?? (dayFirst == monthFirst ? null : dayFirst))
        {
            PointMayGroup = pointMayGroup,
        };
    }

    private static char? DecimalMarkBeside(char? thousandsMark) => thousandsMark switch
    {
        '.' => ',',
        ',' => '.',
        _ => null,
    };
}
