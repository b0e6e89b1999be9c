using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Surveying;

/// <summary>What one column holds, in one block or in all that were added to it.</summary>
internal sealed class ColumnProfile
{
    // One number for each value kept to count ties by: a double's bits, or a hash of what a double cannot hold.
    private readonly List<long> fingerprints = [];

    /// <summary>The narrowest type that holds every value; <see cref="SourceType.Untyped"/> while none has been seen.</summary>
    public SourceType Type { get; private set; }

    public long Present { get; private set; }

    /// <summary>The least value that is not text. Times are in microseconds.</summary>
    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether a double would change some value.</summary>
    public bool IsFine { get; private set; }

    /// <summary>Whether some number is written like 007, and so is more a name than a quantity.</summary>
    public bool HasLeadingZeros { get; private set; }

    /// <summary>Why a column that is mostly numbers or dates is text.</summary>
    public string? Obstacle { get; private set; }

    public static ColumnProfile OfType(SourceType type) => new() { Type = type };

    /// <summary>Profiles a block's cells, keeping its first <paramref name="valuesForTies"/> values to count ties by.</summary>
    public static ColumnProfile Of(Cells cells, int count, int valuesForTies)
    {
        ColumnProfile profile = OfType(cells.Column.Type);
        using var values = new Rented<double>(count);
        try
        {
            if (profile.Type != SourceType.Text)
            {
                profile.AddNumbers(cells.ReadNumbers(values.Span, null), values.Span, valuesForTies);
                profile.HasLeadingZeros = profile.Type == SourceType.Integer && cells is TextCells fields
                    && fields.HasLeadingZeros(cells.Column.IsPartition ? 1 : count);
                return profile;
            }
        }
        catch (InputException error) when (profile.Type == SourceType.Untyped)
        {
            (profile.Type, profile.Obstacle) = (SourceType.Text, error.Message);
        }

        profile.AddTexts(cells, count, valuesForTies);
        return profile;
    }

    public void Add(ColumnProfile other, int valuesForTies = 0)
    {
        Type = Wider(Type, other.Type);
        (Least, Greatest) = (Math.Min(Least, other.Least), Math.Max(Greatest, other.Greatest));
        Present += other.Present;
        IsFine |= other.IsFine;
        HasLeadingZeros |= other.HasLeadingZeros;
        Obstacle ??= other.Obstacle;
        fingerprints.AddRange(other.fingerprints.Take(valuesForTies - fingerprints.Count));
    }

    /// <summary>
    /// Among the values kept: how many are distinct, the share that some other equals, and the share of the commonest.
    /// </summary>
    public (int Distinct, double Tied, double Commonest) CountTies()
    {
        fingerprints.Sort();
        int distinct = 0, tied = 0, longest = 0;
        for (int first = 0, end; first < fingerprints.Count; first = end, distinct++)
        {
            for (end = first + 1; end < fingerprints.Count && fingerprints[end] == fingerprints[first];)
                end++;
            (tied, longest) = (tied + (end - first > 1 ? end - first : 0), Math.Max(longest, end - first));
        }

        return (distinct, (double)tied / Math.Max(1, fingerprints.Count), (double)longest / Math.Max(1, fingerprints.Count));
    }

    private static SourceType Wider(SourceType a, SourceType b) => (a, b) switch
    {
        _ when a == b || b == SourceType.Untyped => a,
        (SourceType.Untyped, _) => b,
        (SourceType.Unsupported, _) or (_, SourceType.Unsupported) => SourceType.Unsupported,
        (SourceType.Date or SourceType.Timestamp, SourceType.Date or SourceType.Timestamp) => SourceType.Timestamp,
        _ => new SourceColumn("", a).IsNumeric && new SourceColumn("", b).IsNumeric ? SourceType.Double : SourceType.Text,
    };

    private static long FingerprintOf(string label) =>
        NumberText.TryParse(label, '.', out double value) ? BitConverter.DoubleToInt64Bits(value) : Hash(ValueKeys.OfText(label));

    // FNV-1a, which unlike a string's own hash is the same in every run.
    private static long Hash(string text)
    {
        ulong hash = 14695981039346656037;
        foreach (char next in text)
            hash = (hash ^ next) * 1099511628211;
        return (long)hash;
    }

    private void AddNumbers(NumberReading reading, ReadOnlySpan<double> values, int valuesForTies)
    {
        bool whole = true;
        for (int row = 0; row < values.Length; row++)
        {
            double value = values[row];
            if (double.IsNaN(value))
                continue;
            bool fine = reading.Exact is not null && reading.Exact[row] != default && reading.Exact[row] != ExactNumber.Of(value);
            (Present, Least, Greatest, IsFine) = (Present + 1, Math.Min(Least, value), Math.Max(Greatest, value), IsFine || fine);
            whole &= fine ? reading.Exact![row].Unscaled(0) is not null : double.IsInteger(value) && Math.Abs(value) < 1e19;
            if (Present <= valuesForTies)
                fingerprints.Add(fine ? Hash(reading.Exact![row].ToString()) : BitConverter.DoubleToInt64Bits(value + 0.0));
        }

        Type = Type != SourceType.Untyped ? Type : reading.Kind switch
        {
            ColumnKind.Number => whole ? SourceType.Integer : SourceType.Double,
            ColumnKind.Boolean => SourceType.Boolean,
            ColumnKind.Date => SourceType.Date,
            ColumnKind.Timestamp => SourceType.Timestamp,
            ColumnKind.Time => SourceType.Time,
            _ => SourceType.Untyped,
        };
    }

    private void AddTexts(Cells cells, int count, int valuesForTies)
    {
        var labels = new LabelSet();
        using var codes = new Rented<int>(count);
        cells.ReadLabels(codes.Span, null, labels);
        long[] prints = [.. labels.Labels.Select(FingerprintOf)];
        bool[] isValue = [.. labels.Labels.Select(TableSketch.IsValue)];
        int values = 0;
        for (int row = 0; row < count; row++)
        {
            if (codes.Array[row] is not (>= 0 and var code))
                continue;
            (Present, values) = (Present + 1, values + (isValue[code] ? 1 : 0));
            if (Present <= valuesForTies)
                fingerprints.Add(prints[code]);
        }

        Obstacle = 2 * values > Present ? Obstacle : null;
    }
}
