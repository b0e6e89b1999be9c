using System.CommandLine;

namespace MultiFit.Commands.Flags;

/// <summary>A command whose help ends with examples, and may list its flags under headings.</summary>
internal sealed class CommandWithExamples(string name, string description, string examples) : Command(name, description)
{
    public string Examples => examples;

    /// <summary>The heading of each flag that has one.</summary>
    public Dictionary<Option, string> Headings { get; } = [];
}
