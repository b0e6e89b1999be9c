using System.Diagnostics;
using Grpc.Core;

namespace MultiFit.Spark.Connect;

/// <summary>
/// Tells the user once in each absence that the server is away, so that minutes of retries do not look like a hang. A busy server
/// also sends nothing for minutes, so a quiet one is asked whether it is there.
/// </summary>
internal sealed class AbsenceWatch(ConnectChannel channel)
{
    private const int LooksInNotice = 15;

    private long lastHeard = Stopwatch.GetTimestamp();
    private volatile RpcException? failure;
    private volatile bool pausing;
    private volatile bool told;

    private TimeSpan Away => Stopwatch.GetElapsedTime(Volatile.Read(ref lastHeard));

    public void Heard()
    {
        Volatile.Write(ref lastHeard, Stopwatch.GetTimestamp());
        (failure, told) = (null, false);
    }

    /// <summary>Waits between two tries. Meanwhile a proxy that answers in the server's place counts for nothing.</summary>
    public async Task Pause(RpcException error, TimeSpan pause, CancellationToken cancellation)
    {
        (failure, pausing) = (error, true);
        await Task.Delay(pause, cancellation).ConfigureAwait(false);
        pausing = false;
    }

    public async Task Run(Action<string> tell, CancellationToken stop)
    {
        TimeSpan notice = channel.Patience.Notice, quiet = notice / 3;
        while (true)
        {
            await Task.Delay(notice / LooksInNotice, stop).ConfigureAwait(false);
            if (!told && channel.Reached && Away >= notice)
            {
                told = true;
                tell(ConnectErrors.Waiting(channel.Address, notice, failure));
            }

            bool asks = !pausing && Away >= quiet;
            if (asks && await channel.Answers(quiet).WaitAsync(stop).ConfigureAwait(false) && !pausing)
                Heard();
        }
    }
}
