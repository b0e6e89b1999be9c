using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;
using MultiFit.Text;

namespace MultiFit.Tables.Blocks;

/// <summary>What was learnt in reading cells as numbers.</summary>
/// <param name="Kind">
/// What they stand for; null if all were missing from an untyped column. Dates too are given in microseconds.
/// </param>
/// <param name="Exact">If any value is too fine for its double: those values, by row, with zero for the others.</param>
internal readonly record struct NumberReading(ColumnKind? Kind, ExactNumber[]? Exact = null);

/// <summary>One column of one block of rows.</summary>
internal abstract class Cells(SourceColumn column)
{
    public SourceColumn Column => column;

    /// <summary>
    /// Writes a number for each row, NaN where it is missing. Rows that <paramref name="keep"/> leaves out may hold anything.
    /// </summary>
    /// <param name="values">A place for each row.</param>
    /// <param name="keep">Which rows matter; null for all.</param>
    /// <param name="expected">What an untyped value must be; null to let the values tell.</param>
    public abstract NumberReading ReadNumbers(Span<double> values, bool[]? keep, ColumnKind? expected = null);

    /// <summary>Writes each row's place in <paramref name="labels"/>, or −1 where it is missing or not kept.</summary>
    public virtual void ReadLabels(Span<int> codes, bool[]? keep, LabelSet labels)
    {
        using var values = new Rented<double>(codes.Length);
        ExactNumber[]? exact = ReadNumbers(values.Span, keep).Exact;
        var known = new CodesByValue(value => labels.CodeOf(KeyOf(value)));
        if (exact is null && keep is null)
        {
            known.WriteAll(values.Span, codes);
            return;
        }

        for (int row = 0; row < codes.Length; row++)
        {
            double value = values.Array[row];
            if (double.IsNaN(value) || keep?[row] == false)
                codes[row] = -1;
            else if (exact is not null && exact[row] != default)
                codes[row] = labels.CodeOf(column.IsTime ? ValueKeys.OfTimestamp(exact[row]) : exact[row].ToString());
            else
                codes[row] = known.Of(value);
        }
    }

    private string KeyOf(double value) => column.Type switch
    {
        SourceType.Boolean => ValueKeys.OfBoolean(value != 0),
        SourceType.Integer or SourceType.Decimal => ExactNumber.Of(value).ToString(),
        SourceType.Float => ValueKeys.OfFloat((float)value)!,
        SourceType.Date => ValueKeys.OfDate((long)(value / Moment.MicrosecondsPerDay)),
        SourceType.Timestamp => ValueKeys.OfTimestamp((long)value),
        SourceType.Time => ClockText.Of(value),
        _ => ValueKeys.OfDouble(value)!,
    };
}
