namespace MultiFit.Commands.Simulation;

internal static class WorkAhead
{
    /// <summary>Gives each item's product in order, while the next few are being made on other threads.</summary>
    public static IEnumerable<(TItem Item, TProduct Product)> InOrder<TItem, TProduct>(
        IEnumerable<TItem> items, Func<TItem, TProduct> make, CancellationToken cancellation)
    {
        int ahead = Math.Min(Environment.ProcessorCount, 16) + 1;
        var started = new Queue<(TItem Item, Task<TProduct> Product)>();
        using IEnumerator<TItem> waiting = items.GetEnumerator();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            while (started.Count < ahead && waiting.MoveNext())
            {
                TItem item = waiting.Current;
                started.Enqueue((item, Task.Run(() => make(item), CancellationToken.None)));
            }

            if (!started.TryDequeue(out var next))
                yield break;
            yield return (next.Item, next.Product.GetAwaiter().GetResult());
        }
    }
}
