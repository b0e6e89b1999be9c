using System.Globalization;

namespace MultiFit.Text;

/// <summary>Values as people read them, the same in every locale.</summary>
internal static class ValueText
{
    private const double MicrosecondsPerDay = 86_400e6;

    // 0001-01-01, and the day after 9999-12-31, as days since 1970.
    private const int FirstDay = -719_162, DayAfterLast = 2_932_897;

    /// <summary>A column's value: a date, a label, or a number to so many significant digits (whole ones in full).</summary>
    public static string Of(ColumnInfo column, double value, int digits = 4) => column.Kind switch
    {
        ColumnKind.Boolean when value is 0 or 1 => value == 1 ? "true" : "false",
        ColumnKind.Date when IsTime(column, value) => Instant(Math.Ceiling(value) * MicrosecondsPerDay, "yyyy-MM-dd"),
        ColumnKind.Timestamp when IsTime(column, value) => Instant(Math.Ceiling(value), "yyyy-MM-dd HH:mm:ss.FFFFFF"),
        ColumnKind.Time when IsTime(column, value) => ClockText.Of(value),
        _ when column.Labels is { } labels && value >= 0 && value < labels.Count => labels[(int)value],
        _ => Number(value, digits),
    };

    /// <summary>Whether the value can be written as a date or a time. One beyond the calendar is written as a number.</summary>
    public static bool IsTime(ColumnInfo column, double value) => column.Kind switch
    {
        ColumnKind.Date => Math.Ceiling(value) is >= FirstDay and < DayAfterLast,
        ColumnKind.Timestamp => value is >= FirstDay * MicrosecondsPerDay and < DayAfterLast * MicrosecondsPerDay,
        ColumnKind.Time => value is >= 0 and <= MicrosecondsPerDay,
        _ => false,
    };

    public static string Number(double value, int digits = 4)
    {
        double size = Math.Abs(value);
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? "NaN" : value > 0 ? "∞" : "-∞";
        if (size == 0)
            return "0";
        if (size is < 1e-4 or >= 1e15)
            return value.ToString("0." + new string('#', digits - 1) + "e0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>"1 row", "2,401 rows".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Two significant digits, and three near 1, where two would hide the effect.</summary>
    public static string OddsRatio(double ratio) => Number(ratio, ratio is >= 1 and < 1.5 ? 3 : 2);

    /// <summary>A strength or a trend: "0.42", "-0.07".</summary>
    public static string Size(double size) => (Math.Round(size, 2) + 0.0).ToString("0.00", CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count <= 1 ? string.Concat(items) : $"{string.Join(", ", items.Take(items.Count - 1))} and {items[^1]}";

    /// <summary>"a, b, c and 7 more".</summary>
    public static string FirstFew(IReadOnlyList<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {Count(items.Count - most)} more" : "");

    private static string Instant(double microseconds, string format) =>
        DateTime.UnixEpoch.AddTicks((long)microseconds * TimeSpan.TicksPerMicrosecond)
            .ToString(format, CultureInfo.InvariantCulture);
}
