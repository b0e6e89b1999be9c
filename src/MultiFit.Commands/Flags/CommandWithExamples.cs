using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace MultiFit.Commands.Flags;

/// <summary>A command whose help ends with examples.</summary>
internal sealed class CommandWithExamples(string name, string description, string examples) : Command(name, description)
{
    public string Examples => examples;

    /// <summary>A --help for the root command, which serves all commands below it.</summary>
    public static HelpOption NewHelpOption()
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((SynchronousCommandLineAction)help.Action!);
        return help;
    }

    private sealed class HelpWithExamples(SynchronousCommandLineAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = usual.Invoke(parseResult);
            if (parseResult.CommandResult.Command is CommandWithExamples command)
                parseResult.InvocationConfiguration.Output.WriteLine($"Examples:\n  {command.Examples.Replace("\n", "\n  ", StringComparison.Ordinal)}");
            return code;
        }
    }
}
