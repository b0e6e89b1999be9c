using System.Globalization;
using MultiFit.Model;

namespace MultiFit.Text;

/// <summary>
/// Words a cut by the shortest value that puts every scanned row on the same side. Between −122.420139 and −122.420098 that is
/// −122.4201. A cut that does not know the values beside it is worded by its own value in full.
/// </summary>
internal static class CutText
{
    /// <summary>From here on, whole numbers and microseconds that differ can share a double.</summary>
    public const double LeastRounded = 1L << 53;

    // A number of so many digits is compared with text digit for digit.
    private const int DigitsTakenExactly = 18;

    private const string StartOfTime = "0001-01-01T00:00:00.000000000";

    private static readonly long[] UnitsOfTime =
    [
        TimeSpan.MicrosecondsPerDay, TimeSpan.MicrosecondsPerHour, TimeSpan.MicrosecondsPerMinute,
        1_000_000, 100_000, 10_000, 1_000, 100, 10, 1,
    ];

    // The lengths at which a timestamp's text can end: after the day, the minute, the second and each decimal.
    private static readonly int[] EndsOfTime = [10, 16, 19, .. Enumerable.Range(21, 9)];

    /// <summary>
    /// What to write after ≥ or &lt; if the cut's value is high, and else after &gt; or ≤. With <paramref name="offValues"/> it
    /// keeps clear of the values themselves, for a source that has more digits than were scanned.
    /// </summary>
    public static string Of(ColumnInfo column, Cut cut, bool offValues = false)
    {
        (double below, double above) = cut.Gap ?? TightestGap(column, cut);
        var gap = new Gap(below, above, cut.ValueIsHigh, IsOpen: offValues || Math.Abs(cut.Value) >= LeastRounded);
        if (column.Kind == ColumnKind.Ranked && column.Labels is { } labels && below >= 0 && above < labels.Count)
            return BetweenLabels(labels[(int)below], labels[(int)above], cut.ValueIsHigh);
        string? shortest = !double.IsFinite(cut.Value) ? null : column.Kind switch
        {
            ColumnKind.Number => NumberIn(gap, cut.Value, column.Precision),
            ColumnKind.Timestamp or ColumnKind.Time => TimeIn(gap, cut.Value, column),
            _ => null,
        };
        return shortest ?? Exactly(column, cut.Value);
    }

    /// <summary>The shortest text that reads back as this very value.</summary>
    public static string Exactly(ColumnInfo column, double value)
    {
        if (column.Kind != ColumnKind.Number || !double.IsFinite(value))
            return ValueText.Of(column, value);
        bool IsValue(double number) => number == value || (column.Precision == Precision.Floats && (float)number == value);
        return DecimalNumber.Of(value).Roundings().First(number => IsValue(number.ToDouble())).ToString();
    }

    private static (double Below, double Above) TightestGap(ColumnInfo column, Cut cut)
    {
        if (column.Kind == ColumnKind.Ranked)
            return cut.ValueIsHigh ? (cut.Value - 1, cut.Value) : (cut.Value, cut.Value + 1);
        return (Math.BitDecrement(cut.Edge), cut.Edge);
    }

    private static string? NumberIn(Gap gap, double near, Precision precision)
    {
        // A column of doubles may come partly from files of floats, where the number must not round onto the wrong value.
        bool Serves(double number) => precision == Precision.Floats && float.IsFinite((float)number)
            ? gap.Holds((float)number)
            : gap.Holds(number) && !gap.IsCrossedBy((float)number);
        IEnumerable<DecimalNumber> serving = DecimalNumber.Of(near).Roundings().Where(number => Serves(number.ToDouble()));
        return serving.Select(number => number.ToString()).FirstOrDefault();
    }

    private static string? TimeIn(Gap gap, double near, ColumnInfo column)
    {
        foreach (long unit in UnitsOfTime)
        {
            double earlier = Math.Floor(near / unit) * unit;
            foreach (double time in (ReadOnlySpan<double>)[earlier, earlier + unit])
            {
                if (gap.Holds(time) && ValueText.IsTime(column, time))
                    return Trimmed(ValueText.Of(column, time));
            }
        }

        return null;
    }

    // "2026-12-01 14:30:00" loses its seconds, and "2026-12-01 00:00:00" its time.
    private static string Trimmed(string time)
    {
        string Without(string ending) => time.EndsWith(ending, StringComparison.Ordinal) ? time[..^ending.Length] : time;
        time = Without(" 00:00:00");
        return Without(":00");
    }

    private static string BetweenLabels(string below, string above, bool valueIsHigh)
    {
        static double? Nearest(string label) =>
            double.TryParse(label, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
        string own = valueIsHigh ? above : below;
        if (IsTimestamp(below) && IsTimestamp(above))
            return BetweenTimes(below, above, valueIsHigh).Replace('T', ' ');
        if (Nearest(below) is not { } nearBelow || Nearest(above) is not { } nearAbove)
            return own;

        DecimalNumber low = DecimalNumber.Parse(below), high = DecimalNumber.Parse(above);
        DecimalNumber shortest = DecimalNumber.Parse(own).Roundings().First(each => valueIsHigh
            ? each.CompareTo(low) > 0 && each.CompareTo(high) <= 0
            : each.CompareTo(low) >= 0 && each.CompareTo(high) < 0);
        double number = shortest.ToDouble();
        bool needsExactness = number == (valueIsHigh ? nearBelow : nearAbove) && Math.Abs(number) < LeastRounded;
        return shortest.Plain(needsExactness ? DigitsTakenExactly : 0);
    }

    private static bool IsTimestamp(string label) => label.Length > 10 && label[10] == 'T';

    private static string BetweenTimes(string below, string above, bool valueIsHigh)
    {
        static int Order(string a, string b) => string.CompareOrdinal(a + StartOfTime[a.Length..], b + StartOfTime[b.Length..]);
        bool Serves(string time) => valueIsHigh ? Order(time, below) > 0 : Order(time, below) >= 0 && Order(time, above) < 0;
        var beginnings = EndsOfTime.Where(length => length <= above.Length).Select(length => above[..length]);
        return beginnings.FirstOrDefault(Serves) ?? below;
    }

    /// <summary>Where a cut may be said to lie: between two values, and on the cut's own unless the gap is open.</summary>
    private readonly record struct Gap(double Below, double Above, bool ValueIsHigh, bool IsOpen)
    {
        public bool Holds(double number) =>
            (number > Below && number < Above) || (!IsOpen && number == (ValueIsHigh ? Above : Below));

        /// <summary>Whether the number is the value on the other side of the cut from its own.</summary>
        public bool IsCrossedBy(double number) => number == (ValueIsHigh ? Below : Above);
    }
}
