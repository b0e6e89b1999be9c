using System.Globalization;

namespace MultiFit.Tables.Values;

/// <summary>A date or a time in UTC, as microseconds since 1970 and the nanoseconds beyond them.</summary>
internal readonly record struct Moment(long Microseconds, int Nanoseconds, bool HasTime)
{
    public const long MicrosecondsPerDay = 86_400_000_000;
}

/// <summary>
/// Dates and timestamps as text. A time with no zone is taken as it stands, so the machine's zone never matters.
/// </summary>
internal static class TimeText
{
    private const int EpochDay = 719_162;

    /// <summary>Reads 2026-12-01, alone or with a time after T or a space.</summary>
    public static bool TryParseIso(ReadOnlySpan<char> text, out Moment moment)
    {
        moment = default;
        return text.Length >= 10 && text[4] == '-' && text[7] == '-' && TryParse(text, null, out moment);
    }

    /// <summary>
    /// Reads also 2026/12/01, 1 Dec 2026, Dec 1, 2026 and 01.12.2026; and 01/12/2026 if <paramref name="dayFirst"/> is known.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool? dayFirst, out Moment moment)
    {
        moment = default;
        if (!TakePart(ref text, out int a, out int aDigits) || !TakeGap(ref text, out char gap)
            || !TakePart(ref text, out int b, out int bDigits) || !TakeGap(ref text, out _)
            || !TakePart(ref text, out int c, out int cDigits))
            return false;

        bool named = aDigits == 0 || bDigits == 0;
        dayFirst = named ? bDigits == 0 : dayFirst ?? (gap == '.' ? true : null);
        if ((gap == ' ' && !named) || cDigits == 0 || (aDigits != 4 && (cDigits != 4 || dayFirst is null)))
            return false;
        (int year, int month, int day) = aDigits == 4 ? (a, b, c) : dayFirst == true ? (c, b, a) : (c, a, b);
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month))
            return false;

        long midnight = (new DateOnly(year, month, day).DayNumber - EpochDay) * Moment.MicrosecondsPerDay;
        moment = new(midnight, 0, false);
        if (text.IsEmpty)
            return true;
        if (text[0] is not ('T' or ' ') || !TryParseTime(text[1..], out long seconds, out int nanoseconds))
            return false;
        moment = new(midnight + (seconds * 1_000_000) + (nanoseconds / 1000), nanoseconds % 1000, true);
        return true;
    }

    /// <summary>Reads a time of day, such as 9:30 or 09:30:00.25, as microseconds since midnight.</summary>
    public static bool TryParseClock(ReadOnlySpan<char> text, out double microseconds)
    {
        bool valid = TryParseTime(text, out long seconds, out int nanoseconds) && !text.ContainsAny('+', '-');
        microseconds = ((seconds * 1_000_000_000) + nanoseconds) / 1000.0;
        return valid;
    }

    /// <summary>
    /// Reads a time of day written in full, as 09:30:00 is. --where compares a text file's times as text, and only these have
    /// the same order either way.
    /// </summary>
    public static bool TryParseFullClock(ReadOnlySpan<char> text, out double microseconds) =>
        TryParseClock(text, out microseconds) && text is [_, _, ':', _, _, ':', .., >= '0' and <= '9'] && !text.Contains(',');

    /// <summary>Whether the day comes first, if the text is a date in one order only.</summary>
    public static bool? DayFirstShownBy(ReadOnlySpan<char> text)
    {
        bool asDay = TryParse(text, true, out _);
        return asDay == TryParse(text, false, out _) ? null : asDay;
    }

    private static bool TryParseTime(ReadOnlySpan<char> text, out long seconds, out int nanoseconds)
    {
        (seconds, nanoseconds) = (0, 0);
        int second = 0;
        if (TakeDigits(ref text, 2, out int hour) == 0 || !Take(ref text, ":") || TakeDigits(ref text, 2, out int minute) != 2
            || (Take(ref text, ":") && TakeDigits(ref text, 2, out second) != 2))
            return false;
        if (Take(ref text, ".") || Take(ref text, ","))
        {
            for (int digits = TakeDigits(ref text, 9, out nanoseconds); digits < 9; digits++)
                nanoseconds *= 10;
        }

        Take(ref text, " ");
        bool afternoon = Take(ref text, "PM");
        if (afternoon || Take(ref text, "AM"))
            hour = hour is < 1 or > 12 ? 24 : (hour % 12) + (afternoon ? 12 : 0);
        seconds = (3600 * hour) + (60 * minute) + second;

        int sign = Take(ref text, "+") ? 1 : Take(ref text, "-") ? -1 : 0;
        if (sign != 0)
        {
            if (TakeDigits(ref text, 2, out int zoneHours) != 2 || zoneHours > 18)
                return false;
            Take(ref text, ":");
            if (TakeDigits(ref text, 2, out int zoneMinutes) == 1 || zoneMinutes > 59)
                return false;
            seconds -= sign * ((3600 * zoneHours) + (60 * zoneMinutes));
        }
        else
        {
            _ = Take(ref text, "Z") || Take(ref text, "UTC") || Take(ref text, "GMT");
        }

        return text.IsEmpty && hour < 24 && minute < 60 && second < 60;
    }

    // A number, or a month's name, which counts as having no digits.
    private static bool TakePart(ref ReadOnlySpan<char> text, out int value, out int digits)
    {
        digits = TakeDigits(ref text, 4, out value);
        if (digits > 0 || text.Length < 3)
            return digits > 0;
        for (value = 1; value <= 12; value++)
        {
            string name = DateTimeFormatInfo.InvariantInfo.GetMonthName(value);
            if (Take(ref text, name) || Take(ref text, name.AsSpan(0, 3)))
                return true;
        }

        return false;
    }

    private static bool TakeGap(ref ReadOnlySpan<char> text, out char gap)
    {
        gap = text.IsEmpty ? '\0' : text[0] == ',' ? ' ' : text[0];
        return Take(ref text, "-") || Take(ref text, "/") || Take(ref text, ".") || Take(ref text, ", ") || Take(ref text, " ");
    }

    private static int TakeDigits(ref ReadOnlySpan<char> text, int most, out int value)
    {
        int count = 0;
        for (value = 0; count < most && count < text.Length && char.IsAsciiDigit(text[count]); count++)
            value = (10 * value) + (text[count] - '0');
        text = text[count..];
        return count;
    }

    private static bool Take(ref ReadOnlySpan<char> text, scoped ReadOnlySpan<char> wanted)
    {
        bool found = text.StartsWith(wanted, StringComparison.OrdinalIgnoreCase);
        text = found ? text[wanted.Length..] : text;
        return found;
    }
}
