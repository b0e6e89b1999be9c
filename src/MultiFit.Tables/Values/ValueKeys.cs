using System.Globalization;
using MultiFit.Model;

namespace MultiFit.Tables.Values;

/// <summary>
/// The text of a value as a sample's key or a category's label, the same on both engines. Null is a missing value.
/// </summary>
internal static class ValueKeys
{
    private const long MicrosecondsPerDay = 86_400_000_000;
    private const string TimestampFormat = "yyyy-MM-dd'T'HH:mm:ss.FFFFFF";
    private const int FirstDay = -719_162, LastDay = 2_932_896;

    /// <summary>
    /// Stored text or a partition value as it is; a text file's field once trimmed and found not to be a missing mark.
    /// </summary>
    public static string OfText(string text) => Accents.Compose(text);

    public static string OfBoolean(bool value) => value ? "true" : "false";

    public static string? OfDouble(double value) =>
        double.IsNaN(value) ? null : (value + 0.0).ToString(CultureInfo.InvariantCulture);

    public static string? OfFloat(float value) => float.IsNaN(value) ? null : (value + 0f).ToString(CultureInfo.InvariantCulture);

    /// <summary>An integer or a decimal in any notation, such as 1.50 or 0E-18, as plain digits with no trailing zeros.</summary>
    public static string OfExact(string number) => ExactNumber.Parse(number).ToString();

    /// <summary>The greatest integer of a stored date or timestamp, or its negative, stands for infinity.</summary>
    public static string OfDate(long days) => days switch
    {
        >= int.MaxValue => "infinity",
        <= -int.MaxValue => "-infinity",
        < FirstDay or > LastDay => days.ToString(CultureInfo.InvariantCulture),
        _ => DateTime.UnixEpoch.AddDays(days).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
    };

    public static string OfTimestamp(long microseconds) => microseconds switch
    {
        long.MaxValue => "infinity",
        <= -long.MaxValue => "-infinity",
        < FirstDay * MicrosecondsPerDay or >= (LastDay + 1) * MicrosecondsPerDay =>
            microseconds.ToString(CultureInfo.InvariantCulture),
        _ => DateTime.UnixEpoch.AddTicks(10 * microseconds).ToString(TimestampFormat, CultureInfo.InvariantCulture),
    };

    /// <summary>A timestamp whose microseconds have a fraction.</summary>
    public static string OfTimestamp(ExactNumber microseconds)
    {
        decimal exact = decimal.Parse(microseconds.ToString(), CultureInfo.InvariantCulture), whole = Math.Floor(exact);
        if (whole is < FirstDay * MicrosecondsPerDay or >= (LastDay + 1) * MicrosecondsPerDay)
            return microseconds.ToString();
        string text = OfTimestamp((long)whole);
        return exact == whole
            ? text
            : $"{(text.Contains('.') ? text : text + ".").PadRight(26, '0')}{(int)((exact - whole) * 1000):000}".TrimEnd('0');
    }

    /// <summary>
    /// The --by-file key of each of these distinct paths or URIs: its name, with as many folders as tell it from the others.
    /// </summary>
    public static string[] OfFiles(IReadOnlyList<string> paths)
    {
        string[][] parts = [.. paths.Select(path => path.Split(['/', Path.DirectorySeparatorChar]))];
        string[] keys = new string[paths.Count];
        int[] open = [.. Enumerable.Range(0, paths.Count)];
        for (int depth = 1; open.Length > 0; depth++)
        {
            foreach (int file in open)
                keys[file] = string.Join('/', parts[file].TakeLast(depth));
            open = [.. open.GroupBy(file => keys[file]).Where(same => same.Count() > 1)
                .SelectMany(same => same).Where(file => parts[file].Length > depth)];
        }

        return keys;
    }

    public static InputException TooManySamples(string flag) =>
        new($"{flag} gives more than {Limits.Samples:N0} samples, which is the limit. Is it an identifier or a measurement?");
}
