using System.CommandLine;

namespace MultiFit.Commands.Scanning;

/// <summary>The flags of a command that a job can run, and the plan that they make.</summary>
internal interface IRunFlags
{
    void AddTo(Command command);

    ScanPlan Read(ParseResult parsed);
}
