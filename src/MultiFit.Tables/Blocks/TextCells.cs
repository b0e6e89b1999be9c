using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Blocks;

/// <summary>
/// Untyped cells. They must be all numbers, all booleans or all dates and times; anything else is an error, never a gap.
/// </summary>
internal abstract class TextCells(SourceColumn column, FieldSyntax syntax) : Cells(column)
{
    protected FieldSyntax Syntax => syntax;

    public override NumberReading ReadNumbers(Span<double> values, bool[]? keep, ColumnKind? expected = null)
    {
        ColumnKind? kind = expected;
        ExactNumber[]? exact = null;
        char mark = syntax.DecimalMark ?? DecimalMarkOf(values.Length, keep);
        bool numbersMayBeMarks = syntax.HasNumberAsMark(mark), anyInfinite = false;
        bool? dayFirst = syntax.DayFirst;
        for (int row = 0; row < values.Length; row++)
        {
            if (kind == ColumnKind.Number && !numbersMayBeMarks && (row = ReadPlainNumbers(values, row, mark)) == values.Length)
                break;
            if (keep is not null && !keep[row])
                continue;
            ReadOnlySpan<char> text = Bare(row), figures = text;
            if (TryParseNumber(ref figures, kind, mark, out values[row], out bool fine))
            {
                if (numbersMayBeMarks && syntax.IsMissing(figures))
                {
                    values[row] = double.NaN;
                    continue;
                }

                // Dates too may be infinite, so an infinity leaves the kind open.
                kind = double.IsInfinity(values[row]) ? kind : ColumnKind.Number;
                anyInfinite |= double.IsInfinity(values[row]);
                if (fine)
                    (exact ??= new ExactNumber[values.Length])[row] = ExactNumber.Parse(figures);
            }
            else if (syntax.IsMissing(text))
            {
                values[row] = double.NaN;
            }
            else if (kind is null or ColumnKind.Time && !anyInfinite && TimeText.TryParseFullClock(text, out values[row]))
            {
                kind = ColumnKind.Time;
            }
            else if (kind is null or ColumnKind.Boolean && !anyInfinite && FieldSyntax.TryParseBoolean(text, out bool truth))
            {
                (kind, values[row]) = (ColumnKind.Boolean, truth ? 1 : 0);
            }
            else if (kind is null or ColumnKind.Date or ColumnKind.Timestamp
                && TryParseTime(row, values.Length, ref dayFirst, out Moment moment))
            {
                kind = moment.HasTime || kind == ColumnKind.Timestamp ? ColumnKind.Timestamp : ColumnKind.Date;
                values[row] = moment.Microseconds;
                if (moment.Nanoseconds != 0 || Math.Abs(moment.Microseconds) >= ExactNumber.FirstUnsafeInteger)
                {
                    Int128 nanoseconds = ((Int128)moment.Microseconds * 1000) + moment.Nanoseconds;
                    (exact ??= new ExactNumber[values.Length])[row] = new(nanoseconds, 3);
                    values[row] = exact[row].ToDouble();
                }
            }
            else
            {
                throw Unreadable(row, values.Length, kind, expected is not null);
            }
        }

        return new(kind ?? (anyInfinite ? ColumnKind.Number : null), exact);
    }

    public bool HasLeadingZeros(int count) => Enumerable.Range(0, count).Any(row => Bare(row) is ['0', >= '0' and <= '9', ..]);

    /// <summary>
    /// Reads on from a row while there are bare numbers that a double holds, and gives the first row that is anything else.
    /// </summary>
    protected virtual int ReadPlainNumbers(Span<double> values, int row, char decimalMark) => row;

    /// <summary>A row's text without padding or quotes.</summary>
    protected abstract ReadOnlySpan<char> Bare(int row);

    protected virtual bool IsUnderHeader(int row) => false;

    /// <summary>The file and line of a row.</summary>
    protected abstract string Place(int row);

    // What is wrong with text that people would take for a number; null for any other text.
    private static string? StyleProblem(ReadOnlySpan<char> text)
    {
        string figures = NumberStyling.InAscii(text), core = figures.Trim("$€£¥₹%() ".ToCharArray()).TrimEnd('-');
        if (!core.Any(char.IsAsciiDigit) || !core.TrimStart('-', '+').All("0123456789.,' ".Contains))
            return null;
        return core == figures
            ? "is not a number as this file writes them. Mend it, or name the file's marks with --decimal and --thousands."
            : "is not a plain number. Save the column with no currency or percent signs, and with a leading minus for negatives.";
    }

    // Leaves the text as it was parsed: in ASCII, and without thousands marks.
    private bool TryParseNumber(ref ReadOnlySpan<char> text, ColumnKind? kind, char decimalMark, out double value, out bool fine)
    {
        bool isPlain = NumberText.TryParse(text, decimalMark, out value, out fine);
        if (kind is not (null or ColumnKind.Number))
            return isPlain && double.IsInfinity(value) && kind is ColumnKind.Date or ColumnKind.Timestamp;
        if (isPlain)
            return true;
        text = NumberStyling.Plain(text, syntax.ThousandsMark, decimalMark);
        return NumberText.TryParse(text, decimalMark, out value, out fine);
    }

    private bool TryParseTime(int row, int count, ref bool? dayFirst, out Moment moment)
    {
        ReadOnlySpan<char> text = Bare(row);
        if (TimeText.TryParse(text, dayFirst, out moment))
            return true;
        if (dayFirst is not null || !(TimeText.TryParse(text, true, out _) || TimeText.TryParse(text, false, out _)))
            return false;
        for (int other = row; other < count && dayFirst is null; other++)
            dayFirst = TimeText.DayFirstShownBy(Bare(other));
        return dayFirst is not null
            ? TimeText.TryParse(text, dayFirst, out moment)
            : throw Error(row, "could have its day or its month first. Say which with --date-order dmy or --date-order mdy.");
    }

    // The file's first lines did not show the decimal mark, so this column's own numbers must.
    private char DecimalMarkOf(int count, bool[]? keep)
    {
        int doubtful = -1;
        bool plain = false;
        for (int row = 0; row < count; row++)
        {
            ReadOnlySpan<char> text = Bare(row);
            int at = text.IndexOfAny('.', ',');
            if (keep?[row] == false || !NumberText.TryParse(text, at < 0 ? '.' : text[at], out _))
                continue;
            if (at >= 0 && !NumberStyling.MayBeGrouped(text, text[at], syntax.PointMayGroup))
                return text[at];
            plain |= at < 0;
            doubtful = doubtful < 0 && at >= 0 ? row : doubtful;
        }

        // If every number has the mark and three digits after it, both readings put the rows in one order.
        char mark = doubtful >= 0 && Bare(doubtful).Contains(',') ? ',' : '.';
        if (doubtful < 0 || !plain)
            return mark;
        string flags = $"--decimal '{mark}' or --thousands '{mark}'";
        throw Error(doubtful, $"could be a fraction or a number of thousands. Say which with {flags}.");
    }

    private InputException Unreadable(int row, int count, ColumnKind? kind, bool compared)
    {
        ReadOnlySpan<char> text = Bare(row);
        for (int other = row + 1; kind is null && other < count; other++)
            kind = NumberText.TryParse(Bare(other), syntax.DecimalMark ?? '.', out _) ? ColumnKind.Number : null;
        string wanted = kind switch
        {
            ColumnKind.Boolean => "true or false",
            ColumnKind.Date or ColumnKind.Timestamp => "a date",
            ColumnKind.Time => "a time of day such as 09:30:00",
            _ => "a number",
        };
        if (kind is null or ColumnKind.Number && StyleProblem(text) is { } problem)
            return Error(row, problem);

        string missing = kind is null ? "" : $" If it stands for a missing value, add --missing {Excerpt.Of(text)}.";
        if (kind is not null && IsUnderHeader(row))
            missing += " If the row holds units, add --units-rows 1.";
        if (compared)
            return Error(row, $"is not {wanted}, which --where compares it with.{missing}");
        return Error(row, $"is not {wanted}.{missing} {CategoryOrder.Advice(Column.Name)}");
    }

    private InputException Error(int row, string problem) =>
        new($"{Place(row)}, column '{Column.Name}': {Excerpt.Of(Bare(row))} {problem}");
}
