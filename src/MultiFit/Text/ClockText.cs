using static System.FormattableString;

namespace MultiFit.Text;

/// <summary>Times of day as text, whose order by character is their order in time.</summary>
internal static class ClockText
{
    private const long NanosecondsPerSecond = 1_000_000_000;

    /// <summary>09:30:00 or 09:30:00.25, from microseconds since midnight.</summary>
    public static string Of(double microseconds)
    {
        (long seconds, long nanoseconds) = Math.DivRem((long)Math.Round(1000 * microseconds), NanosecondsPerSecond);
        string fraction = nanoseconds == 0 ? "" : Invariant($".{nanoseconds:000000000}").TrimEnd('0');
        return Invariant($"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}{fraction}");
    }
}
