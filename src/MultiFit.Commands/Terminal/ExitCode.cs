namespace MultiFit.Commands.Terminal;

internal static class ExitCode
{
    public const int Finished = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Alert = 3;
    public const int Interrupted = 130;
}
