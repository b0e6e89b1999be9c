using MultiFit.Commands.Alerts;
using MultiFit.Commands.Outputs;

namespace MultiFit.Commands.Scanning;

/// <summary>A run whose outputs are written, with the two ways to print its result.</summary>
internal sealed record FinishedRun(Action<Stream> Json, Action<TextWriter> Summary, Ending Ending)
{
    public void Print(TextWriter output, bool asJson)
    {
        if (asJson)
            ResultFiles.Print(Json, output);
        else
            Summary(output);
    }
}
