using System.Globalization;
using System.Text.RegularExpressions;
using MultiFit.Text;

namespace MultiFit.Spark.Engine;

/// <summary>Sizes as people write them: 512 MB, 1.5GB, 2g, 64 MiB.</summary>
internal static partial class ByteSize
{
    // More megabytes than this is no machine's memory, so a bare number that large was probably meant as bytes.
    private const double MostBareMegabytes = 100_000;

    private const string Prefixes = "kMGT";

    /// <summary>Null unless the text is a size. A number with no unit is of megabytes.</summary>
    public static long? Parse(string text)
    {
        if (Size().Match(text) is not { Success: true } size)
            return null;
        double number = double.Parse(size.Groups["number"].Value, CultureInfo.InvariantCulture);
        string unit = size.Groups["unit"].Value;
        if (unit.Length == 0)
            return number <= MostBareMegabytes ? (long)Math.Round(number * 1e6) : null;
        int power = Prefixes.IndexOf(unit[0], StringComparison.OrdinalIgnoreCase) + 1;
        double step = unit.Contains('i', StringComparison.OrdinalIgnoreCase) ? 1024 : 1000;
        return (long)Math.Round(number * Math.Pow(step, power));
    }

    public static string Text(double bytes)
    {
        int power = 0;
        while (power < Prefixes.Length && bytes >= 1000)
        {
            bytes /= 1000;
            power++;
        }

        return power == 0 ? ValueText.Count((long)bytes, "byte") : $"{ValueText.Number(bytes, 3)} {Prefixes[power - 1]}B";
    }

    [GeneratedRegex(@"^\s*(?<number>[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?)\s*(?<unit>B|[kMGT](i?B)?)?\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
