using MultiFit.Engine;

namespace MultiFit.InProcess;

/// <summary>
/// Two or three columns that one pass counts together, and the wanted pairs among them, by their places in a task.
/// </summary>
internal sealed record PairBundle(int[] Columns, int[] Places)
{
    public static List<PairBundle> OneByOne(IReadOnlyList<ColumnPair> pairs)
    {
        var bundles = new List<PairBundle>();
        for (int place = 0; place < pairs.Count; place++)
            bundles.Add(new PairBundle([pairs[place].X, pairs[place].Y], [place]));
        return bundles;
    }

    /// <summary>
    /// Puts each pair in one bundle. Columns a and b take the first c that both are still wanted with, or else one that either
    /// is. So the 1,225 pairs of 50 columns take 455 passes, and the pairs of one target half as many as they are.
    /// </summary>
    public static List<PairBundle> InThrees(IReadOnlyList<ColumnPair> pairs)
    {
        var waiting = new WaitingPairs(pairs);
        var bundles = new List<PairBundle>();
        for (int place = 0; place < pairs.Count; place++)
        {
            (int x, int y) = pairs[place];
            if (!waiting.Take(place))
                continue;
            bundles.Add(waiting.ThirdFor(x, y) is { } z
                ? new PairBundle([x, y, z], [place, .. waiting.TakeAll(x, z), .. waiting.TakeAll(y, z)])
                : new PairBundle([x, y], [place]));
        }

        return bundles;
    }

    // The pairs that are in no bundle yet.
    private sealed class WaitingPairs
    {
        private readonly IReadOnlyList<ColumnPair> pairs;
        private readonly Dictionary<int, List<int>> placesOfColumn = [];

        public WaitingPairs(IReadOnlyList<ColumnPair> pairs)
        {
            this.pairs = pairs;
            for (int place = 0; place < pairs.Count; place++)
            {
                PlacesOf(pairs[place].X).Add(place);
                PlacesOf(pairs[place].Y).Add(place);
            }
        }

        /// <summary>False if it has been taken before.</summary>
        public bool Take(int place) => PlacesOf(pairs[place].X).Remove(place) && PlacesOf(pairs[place].Y).Remove(place);

        public List<int> TakeAll(int column, int partner)
        {
            List<int> places = PlacesOf(column).FindAll(place => PartnerIn(place, column) == partner);
            places.ForEach(place => Take(place));
            return places;
        }

        public int? ThirdFor(int x, int y)
        {
            List<int> ofX = PartnersOf(x), ofY = PartnersOf(y);
            int[] bestFirst = [.. ofX.Intersect(ofY), .. ofX, .. ofY];
            int place = Array.FindIndex(bestFirst, column => column != x && column != y);
            return place < 0 ? null : bestFirst[place];
        }

        private List<int> PartnersOf(int column) => PlacesOf(column).ConvertAll(place => PartnerIn(place, column));

        private int PartnerIn(int place, int column) => pairs[place].X == column ? pairs[place].Y : pairs[place].X;

        private List<int> PlacesOf(int column) =>
            placesOfColumn.TryGetValue(column, out List<int>? places) ? places : placesOfColumn[column] = [];
    }
}
