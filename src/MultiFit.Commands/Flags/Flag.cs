using System.CommandLine;
using System.Globalization;
using MultiFit.IO.Writing;
using MultiFit.Text;

namespace MultiFit.Commands.Flags;

/// <summary>
/// Flags whose values are taken as text and read here, so that a bad one gets a message that says what is wanted.
/// </summary>
internal static class Flag
{
    public static Option<string> Value(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string> Path(string name, string valueName, string description) =>
        new PathOption(name) { HelpName = valueName, Description = description };

    public static Option<string[]> Repeatable(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description, Arity = ArgumentArity.OneOrMore };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => Value(name, string.Join('|', EnumText.Names(typeof(T))), description);

    public static long? GetLong(this ParseResult parsed, Option<string> flag)
    {
        const NumberStyles Whole = NumberStyles.AllowLeadingSign | NumberStyles.AllowExponent;
        if (parsed.GetValue(flag) is not { } text)
            return null;
        return long.TryParse(text, Whole, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw new InputException($"{flag.Name} takes a whole number, not '{text}'.");
    }

    public static int? GetInt(this ParseResult parsed, Option<string> flag) => parsed.GetLong(flag) switch
    {
        < int.MinValue or > int.MaxValue => throw new InputException($"{flag.Name} is out of range: {parsed.GetValue(flag)}."),
        var value => (int?)value,
    };

    public static double? GetDouble(this ParseResult parsed, Option<string> flag) =>
        parsed.GetValue(flag) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
        : throw new InputException($"{flag.Name} takes a number with a decimal point, such as 0.05, not '{text}'.");

    public static T? GetChoice<T>(this ParseResult parsed, Option<string> flag)
        where T : struct, Enum => parsed.GetValue(flag) is { } text ? Choose(flag, text, Enum.GetValues<T>()) : null;

    public static T Choose<T>(Option flag, string text, T[] choices)
        where T : struct, Enum
    {
        string[] names = Array.ConvertAll(choices, choice => EnumText.Of(choice));
        int place = Array.FindIndex(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (place >= 0)
            return choices[place];
        string suggestion = Spelling.Suggest(text, names);
        throw new InputException($"{flag.Name} takes one of {string.Join(", ", names)}, not '{text}'.{suggestion}");
    }

    /// <summary>
    /// Those of <paramref name="flags"/> that were given, as --name=value, for a run's record. The address of a cluster, with its
    /// token, must never be among them.
    /// </summary>
    public static List<string> Given(this ParseResult parsed, IEnumerable<Option> flags)
    {
        var given = new List<string>();
        foreach (Option flag in flags)
        {
            if (parsed.GetResult(flag) is not { Implicit: false } result)
                continue;
            if (result.Tokens.Count == 0)
                given.Add(flag.Name);
            given.AddRange(result.Tokens.Select(value => $"{flag.Name}={value.Value}"));
        }

        return given;
    }

    /// <summary>Adds flags that --help lists under one of the <see cref="Heading"/>s.</summary>
    public static void AddUnder(this Command command, string heading, params ReadOnlySpan<Option> flags)
    {
        command.AddAll(flags);
        foreach (Option flag in command is CommandWithExamples ? flags : [])
            ((CommandWithExamples)command).Headings[flag] = heading;
    }

    public static void AddAll(this Command command, params ReadOnlySpan<Option> flags)
    {
        foreach (Option flag in flags)
            command.Options.Add(flag);
    }
}
