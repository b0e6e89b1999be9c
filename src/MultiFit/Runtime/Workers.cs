using System.Runtime.ExceptionServices;

namespace MultiFit.Runtime;

/// <summary>Runs loops on a bounded number of threads, until cancelled.</summary>
internal readonly struct Workers(int? threads, CancellationToken cancellation)
{
    // Waking threads costs more than this many simple steps do.
    private const long WorthSharing = 200_000;

    public int Threads { get; } = Math.Max(1, threads ?? Environment.ProcessorCount);

    public CancellationToken Cancellation => cancellation;

    public Workers Alone => new(1, cancellation);

    /// <summary>These workers, or one of them if the work, in simple steps, is too little to share.</summary>
    public Workers For(long steps) => steps < WorthSharing ? Alone : this;

    public void Each(int count, Action<int> body) => Each(count, static () => 0, (index, _) => body(index));

    /// <summary>
    /// Runs the body for each index. A thread makes its scratch space once, and takes the next index when it is free.
    /// </summary>
    public void Each<TScratch>(int count, Func<TScratch> newScratch, Action<int, TScratch> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        CancellationToken token = cancellation;

        void Work()
        {
            try
            {
                TScratch scratch = newScratch();
                while (Volatile.Read(ref failure) is null)
                {
                    int index = Interlocked.Increment(ref next);
                    if (index >= count)
                        return;
                    token.ThrowIfCancellationRequested();
                    body(index, scratch);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        var others = new Task[Math.Max(0, Math.Min(Threads, count) - 1)];
        for (int i = 0; i < others.Length; i++)
            others[i] = Task.Run(Work, CancellationToken.None);
        Work();
        if (others.Length > 0)
            Task.WaitAll(others, CancellationToken.None);
        failure?.Throw();
    }
}
