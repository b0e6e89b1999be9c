using MultiFit.IO.Files;

namespace MultiFit.Commands.Simulation.Writing;

internal static class WorkAhead
{
    // Each product is some megabytes, so a large machine must not make one for every core.
    private const int MostThreads = 16;

    /// <summary>Gives each item's product in order, while the next few are being made on other threads.</summary>
    public static IEnumerable<(TItem Item, TProduct Product)> InOrder<TItem, TProduct>(
        IEnumerable<TItem> items, Func<TItem, TProduct> make, CancellationToken cancellation)
    {
        Func<(TItem, TProduct)> JobOf(TItem item) => () => (item, make(item));
        return OrderedWork.Run(items.Select(JobOf), MostThreads, cancellation);
    }
}
