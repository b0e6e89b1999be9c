using System.CommandLine;
using System.Globalization;
using MultiFit.Text;

namespace MultiFit.Commands.Flags;

/// <summary>Reads flags that take bounded numbers, or lists of them.</summary>
internal static class NumberFlags
{
    public static long? Whole(ParseResult parsed, Option<string> flag, long least, long most) =>
        parsed.GetLong(flag) is { } value ? (long)InRange(flag, value, least, most) : null;

    public static double InRange(Option<string> flag, double value, double least, double most) => value >= least && value <= most
        ? value + 0.0
        : throw new InputException(
            $"{flag.Name} must be from {ValueText.Number(least)} to {ValueText.Number(most)}, not {ValueText.Number(value)}.");

    /// <summary>The distinct items between commas, or null if the flag was not given.</summary>
    public static string[]? Items(ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag)?.Split(',', StringSplitOptions.TrimEntries).Distinct(StringComparer.OrdinalIgnoreCase).ToArray();

    /// <summary>Numbers between commas, in rising order. 1..20 stands for each whole step between the two.</summary>
    public static double[]? List(ParseResult parsed, Option<string> flag, double least, double most, bool whole)
    {
        const int MostSteps = 1_000;
        double Number(string text)
        {
            bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            if (isNumber && (!whole || double.IsInteger(value)))
                return InRange(flag, value, least, most);
            string numbers = whole ? "whole numbers" : "numbers";
            throw new InputException($"{flag.Name} takes {numbers} between commas, or a range such as 1..20, not '{text}'.");
        }

        IEnumerable<double> Expand(string item)
        {
            if (item.Split("..") is not [var from, var to])
                return [Number(item)];
            double first = Number(from), steps = Number(to) - first;
            if (steps is >= 0 and < MostSteps)
                return Enumerable.Range(0, (int)steps + 1).Select(step => first + step);
            string rule = $"must rise, in fewer than {ValueText.Count(MostSteps)} steps of 1";
            throw new InputException($"A range of {flag.Name} {rule}, and '{item}' does not.");
        }

        return Items(parsed, flag)?.SelectMany(Expand).Distinct().Order().ToArray();
    }
}
