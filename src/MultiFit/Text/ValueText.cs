using System.Globalization;

namespace MultiFit.Text;

/// <summary>Values as people read them, the same in every locale.</summary>
internal static class ValueText
{
    private const double MicrosecondsPerDay = 86_400e6;

    /// <summary>A value of a column: a date, a label, or a number to so many significant digits (whole numbers in full).</summary>
    public static string Of(ColumnInfo column, double value, int digits = 4) => column.Kind switch
    {
        ColumnKind.Boolean when value is 0 or 1 => value == 1 ? "true" : "false",
        ColumnKind.Date when Instant(Math.Ceiling(value) * MicrosecondsPerDay) is { } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        ColumnKind.Timestamp when Instant(Math.Ceiling(value)) is { } time => time.ToString("yyyy-MM-dd HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture),
        _ when column.Labels is { } labels && value >= 0 && value < labels.Count => labels[(int)value],
        _ => Number(value, digits),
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

    /// <summary>"a", "a and b", "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count <= 1 ? string.Concat(items) : $"{string.Join(", ", items.Take(items.Count - 1))} and {items[^1]}";

    /// <summary>"a, b, c and 7 more".</summary>
    public static string FirstFew(IReadOnlyList<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {Count(items.Count - most)} more" : "");

    private static DateTime? Instant(double microseconds)
    {
        double ticks = (microseconds * TimeSpan.TicksPerMicrosecond) + DateTime.UnixEpoch.Ticks;
        return ticks >= 1e6 && ticks < DateTime.MaxValue.Ticks - 1e6
            ? DateTime.UnixEpoch.AddTicks((long)microseconds * TimeSpan.TicksPerMicrosecond)
            : null;
    }
}
