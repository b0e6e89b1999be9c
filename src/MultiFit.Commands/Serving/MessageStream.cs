using MultiFit.Commands.Terminal;

namespace MultiFit.Commands.Serving;

/// <summary>Sends each write to the caller as a message: of standard output, or of the file with this name.</summary>
internal sealed class MessageStream(Caller caller, string? name) : WriteOnlyStream
{
    public override void Write(ReadOnlySpan<byte> buffer) =>
        caller.Tell(name is null ? "output" : "file", json => json.WriteString("name", name), buffer.ToArray());
}
