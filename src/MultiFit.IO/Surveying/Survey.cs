using MultiFit.IO.Files;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Paths;

namespace MultiFit.IO.Surveying;

/// <summary>A column of any of the files, under the first one's spelling of its name.</summary>
/// <param name="Source">The column in the first file that has it.</param>
/// <param name="Places">Its index in each file; −1 in those that lack it.</param>
/// <param name="Profile">What it holds.</param>
internal sealed record SurveyedColumn(SourceColumn Source, int[] Places, ColumnProfile Profile);

/// <summary>One pass over all the columns of some files, which holds no more than a few blocks in memory.</summary>
internal sealed class Survey
{
    public Survey(IReadOnlyList<TableFile> files)
    {
        Files = files;
        var known = new Dictionary<string, List<SurveyedColumn>>(StringComparer.OrdinalIgnoreCase);
        foreach ((int number, TableFile file) in files.Index())
        {
            foreach ((int place, SourceColumn column) in file.Columns.Index())
            {
                List<SurveyedColumn> alike = known.TryGetValue(column.Name, out var found) ? found : known[column.Name] = [];
                SurveyedColumn? same = alike.Find(each => each.Places[number] < 0 && each.Source.Name == column.Name)
                    ?? alike.Find(each => each.Places[number] < 0);
                if (same is null)
                {
                    alike.Add(same = new(column, [.. Enumerable.Repeat(-1, files.Count)], new ColumnProfile()));
                    Columns.Add(same);
                }

                same.Places[number] = place;
                same.Profile.Add(ColumnProfile.OfType(column.Type));
            }
        }
    }

    public IReadOnlyList<TableFile> Files { get; }

    public List<SurveyedColumn> Columns { get; } = [];

    public long Rows { get; private set; }

    public static int[] Readable(TableFile file) =>
        [.. Enumerable.Range(0, file.Columns.Count).Where(column => file.Columns[column].Type != SourceType.Unsupported)];

    /// <summary>
    /// Profiles the columns, keeping the first <paramref name="valuesForTies"/> values of each to count ties by.
    /// </summary>
    public void Run(
        Func<TableFile, IEnumerable<Piece>> piecesOf,
        int valuesForTies,
        IProgress<double>? shareRead,
        CancellationToken cancellation)
    {
        var jobs = Files.SelectMany((file, number) =>
            piecesOf(file).Select(piece => (Func<Profiled>)(() => Profile(number, piece, valuesForTies))));
        foreach (Profiled block in OrderedWork.Run(jobs, null, cancellation))
        {
            for (int column = 0; column < Columns.Count; column++)
            {
                if (block.Profiles[column] is { } profile)
                    Columns[column].Profile.Add(profile, valuesForTies);
            }

            Rows += block.Rows;
            shareRead?.Report(block.Share);
        }
    }

    /// <summary>A warning for each column that some files lack, or that would be numbers but for a few values.</summary>
    public IEnumerable<string> Oddities()
    {
        foreach (SurveyedColumn column in Columns)
        {
            string[] lacking = [.. Files.Where((_, number) => column.Places[number] < 0).Select(file => file.Input.Path)];
            if (lacking.Length > 0)
                yield return $"Column '{column.Source.Name}' is not in {InputFile.Few(lacking)}.";
            if (column.Profile.Obstacle is { } obstacle)
                yield return $"Column '{column.Source.Name}' is taken as text. {obstacle}";
        }
    }

    private Profiled Profile(int file, Piece piece, int valuesForTies)
    {
        using RowBlock block = piece.Read();
        var profiles = new ColumnProfile?[Columns.Count];
        for (int column = 0; block.Count > 0 && column < profiles.Length; column++)
        {
            int place = Columns[column].Places[file];
            if (place >= 0 && Files[file].Columns[place].Type != SourceType.Unsupported)
                profiles[column] = ColumnProfile.Of(block.Column(place), block.Count, valuesForTies);
        }

        return new(block.Count, profiles, (file + piece.ShareOfFile) / Files.Count);
    }

    private sealed record Profiled(int Rows, ColumnProfile?[] Profiles, double Share);
}
