using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MultiFit.Commands.Flags;

/// <summary>What --help prints. The parser's own page is one long list, and has no examples.</summary>
internal sealed class HelpPage : SynchronousCommandLineAction
{
    private const int PageWidth = 110, NameWidth = 34;

    public override bool ClearsParseErrors => true;

    /// <summary>A --help for the root command, which serves all commands below it.</summary>
    public static HelpOption NewOption() => new() { Action = new HelpPage() };

    public override int Invoke(ParseResult parseResult)
    {
        TextWriter output = parseResult.InvocationConfiguration.Output;
        var command = (CommandWithExamples)parseResult.CommandResult.Command;
        Command root = parseResult.RootCommandResult.Command;
        output.WriteLine($"{string.Join('\n', Wrap(command.Description!, PageWidth))}\n\nUsage:\n  {Usage(command, root)}\n");
        IEnumerable<Command> commands = command.Subcommands.Where(each => !each.Hidden);
        WriteList(output, "Commands", commands.Select(each => (each.Name, each.Description)));
        WriteList(output, "Arguments", command.Arguments.Select(argument => ($"<{argument.Name}>", argument.Description)));

        IEnumerable<Option> flags = command.Options.Union(root.Options.Where(flag => flag.Recursive)).Where(flag => !flag.Hidden);
        ILookup<string, Option> grouped = flags.ToLookup(flag => command.Headings.GetValueOrDefault(flag, Heading.Other));
        foreach (string heading in Heading.InOrder)
        {
            string title = grouped.Count == 1 ? "Options" : heading;
            WriteList(output, title, grouped[heading].Select(flag => (NameOf(flag), flag.Description)));
        }

        output.WriteLine($"Examples:\n  {command.Examples.Replace("\n", "\n  ", StringComparison.Ordinal)}");
        return 0;
    }

    private static string Usage(Command command, Command root)
    {
        IEnumerable<string> arguments = command.Arguments.Select(argument => argument.Arity switch
        {
            { MaximumNumberOfValues: > 1 } => $" [<{argument.Name}>...]",
            { MinimumNumberOfValues: 0 } => $" [<{argument.Name}>]",
            _ => $" <{argument.Name}>",
        });
        return $"{root.Name} {(command == root ? "<command>" : command.Name)}{string.Concat(arguments)} [options]";
    }

    private static string NameOf(Option flag) =>
        flag is HelpOption ? "-h, --help" : flag.HelpName is null ? flag.Name : $"{flag.Name} <{flag.HelpName}>";

    private static void WriteList(TextWriter output, string heading, IEnumerable<(string Name, string? Description)> entries)
    {
        var all = entries.ToList();
        if (all.Count == 0)
            return;
        output.WriteLine($"{heading}:");
        int indent = Math.Min(NameWidth, all.Max(entry => entry.Name.Length) + 4);
        foreach ((string name, string? description) in all)
        {
            string margin = $"  {name}  ";
            if (margin.Length > indent)
            {
                output.WriteLine(margin.TrimEnd());
                margin = "";
            }

            foreach (string line in (description ?? "").Split('\n').SelectMany(text => Wrap(text, PageWidth - indent)))
            {
                output.WriteLine(margin.PadRight(indent) + line);
                margin = "";
            }
        }

        output.WriteLine();
    }

    private static IEnumerable<string> Wrap(string text, int width)
    {
        while (text.Length > width && text.LastIndexOf(' ', width) is > 0 and var space)
        {
            yield return text[..space];
            text = text[(space + 1)..];
        }

        yield return text;
    }
}
