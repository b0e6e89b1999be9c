using System.Globalization;
using System.Text;
using MultiFit.Tables.Paths;
using MultiFit.Text;

namespace MultiFit.Commands.Jobs;

/// <summary>A job's parameters, and their use in its texts as ${name}, or ${name-1} for the day before a date.</summary>
internal sealed class JobParameters
{
    private const string DateFormat = "yyyy-MM-dd";

    private readonly Dictionary<string, string> values = new(StringComparer.Ordinal);

    /// <summary>
    /// Settings, each NAME=VALUE, override the defaults. "today" and "yesterday", also with days added or taken, become dates.
    /// </summary>
    public JobParameters(IReadOnlyDictionary<string, string?> defaults, IEnumerable<string> settings, DateOnly today)
    {
        var given = new Dictionary<string, string?>(defaults, StringComparer.Ordinal);
        foreach (string setting in settings)
        {
            if (setting.Split('=', 2) is not [var name, var value])
                throw new InputException($"--set takes NAME=VALUE, and '{NameIn(setting)}' is followed by no '='.");
            given[name] = defaults.ContainsKey(name)
                ? value
                : throw new InputException($"--set: the job has no parameter '{name}'.{Spelling.Suggest(name, defaults.Keys)}");
        }

        foreach ((string name, string? value) in given)
        {
            if (value is null)
                throw new InputException($"The parameter '{name}' has no default. Give it with --set {name}=VALUE.");
            Secrets.Learn(name, value);
            values[name] = SplitOffset(value) switch
            {
                ("today", var days) => Shift(today, days ?? 0),
                ("yesterday", var days) => Shift(today, (days ?? 0) - 1L),
                _ => value,
            };
        }
    }

    public IReadOnlyDictionary<string, string> Values => values;

    public static bool IsName(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');

    /// <summary>
    /// Fills in a text. In a condition a value stays a value: it cannot close its quotes, or add a clause where it has none.
    /// </summary>
    public string Fill(string text, bool isCondition)
    {
        var filled = new StringBuilder();
        char quote = '\0';
        for (int i = 0; i < text.Length; i++)
        {
            if (text.AsSpan(i).StartsWith("$${"))
            {
                filled.Append("${");
                i += 2;
            }
            else if (text.AsSpan(i).StartsWith("${"))
            {
                int end = text.IndexOf('}', i);
                if (end < 0)
                    throw new InputException("a '${' is never closed. Write '$${' for those two characters.");
                string value = Look(text[(i + 2)..end]);
                filled.Append(isCondition ? InCondition(value, quote) : value);
                i = end;
            }
            else
            {
                quote = text[i] == quote ? '\0' : quote == '\0' && text[i] is '\'' or '"' or '`' ? text[i] : quote;
                filled.Append(text[i]);
            }
        }

        return filled.ToString();
    }

    // What follows the name may be a password.
    private static string NameIn(string setting) => string.Concat(setting.TakeWhile(letter => IsName($"{letter}")));

    private static string InCondition(string value, char quote) =>
        quote != '\0' ? value.Replace($"{quote}", $"{quote}{quote}", StringComparison.Ordinal)
        : value.Length > 0 && value.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' or '+' or '_') ? value
        : throw new InputException($"the value '{value}' must stand in quotes, as in site = '${{site}}'.");

    private static (string Stem, int? Days) SplitOffset(string text)
    {
        int sign = text.AsSpan().IndexOfAny('+', '-');
        ReadOnlySpan<char> offset = sign > 0 ? text.AsSpan(sign) : [];
        return int.TryParse(offset, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int days)
            ? (text[..sign], days)
            : (text, null);
    }

    private static string Shift(DateOnly date, long days)
    {
        long day = date.DayNumber + days;
        return day >= 0 && day <= DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)day).ToString(DateFormat, CultureInfo.InvariantCulture)
            : throw new InputException("A date falls outside the years 1 to 9999.");
    }

    private string Look(string reference)
    {
        (string name, int? days) = SplitOffset(reference);
        if (!values.TryGetValue(name, out string? value))
            throw new InputException($"the job has no parameter '{name}'.{Spelling.Suggest(name, values.Keys)}");
        if (days is null)
            return value;
        if (DateOnly.TryParseExact(value, DateFormat, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date))
            return Shift(date, days.Value);
        throw new InputException($"'${{{reference}}}' counts days, but {name} is '{value}' and not a date such as 2026-12-20.");
    }
}
