using MultiFit.IO.Blocks;
using MultiFit.IO.Columns;
using MultiFit.IO.Filtering;

namespace MultiFit.IO;

/// <summary>Where one file has the scan's columns, and which of its rows count.</summary>
internal sealed record FilePlan(TableFile File, IReadOnlyList<ScannedColumn> Scanned, int XCount, int? By, Condition? Where)
{
    public int[] ScannedPlaces()
    {
        int[] places = new int[Scanned.Count];
        for (int column = 0; column < places.Length; column++)
            places[column] = Scanned[column].Index;
        return places;
    }

    /// <summary>Every column that is read.</summary>
    public int[] Wanted() => By is null && Where is null
        ? ScannedPlaces()
        : [.. ScannedPlaces().Union(By is { } by ? [by] : []).Union(Where?.Uses().Select(use => use.Column.Index) ?? [])];

    /// <summary>A plan for each file, with the columns in the first file's order.</summary>
    public static List<FilePlan> For(OpenedInputs inputs, TableRequest request)
    {
        var plans = new List<FilePlan>();
        ColumnSelection? selection = null;
        foreach (TableFile file in inputs.Files)
        {
            if (selection is null || !file.Columns.SequenceEqual(plans[^1].File.Columns))
                selection = ColumnSelection.Resolve(request, file.Columns, file.Input.Path);
            FilePlan? first = plans.Count == 0 ? null : plans[0];
            IReadOnlyList<ScannedColumn> scanned = first is null ? selection.All :
            [
                .. Aligned(selection.X, file.Input.Path, [.. first.Scanned.Take(first.XCount)], first.File.Input.Path),
                .. Aligned(selection.Y, file.Input.Path, [.. first.Scanned.Skip(first.XCount)], first.File.Input.Path),
            ];
            plans.Add(new(file, scanned, selection.X.Count, selection.By?.Index, inputs.KeepsWhole(file) ? null : selection.Where));
        }

        return plans;
    }

    /// <summary>One side's columns in a file, put in the order that they have in the first.</summary>
    public static List<ScannedColumn> Aligned(
        IReadOnlyList<ScannedColumn> own, string file, IReadOnlyList<ScannedColumn> model, string first)
    {
        List<ScannedColumn> left = [.. own], aligned = [];
        foreach (ScannedColumn wanted in model)
        {
            int at = left.FindIndex(column => column.Name == wanted.Name);
            at = at >= 0 ? at : left.FindIndex(column => ColumnNames.AreAlike(column.Name, wanted.Name));
            aligned.Add(at >= 0 ? left[at] : throw Lacks(file, wanted, first));
            left.RemoveAt(at);
        }

        return left.Count == 0 ? aligned : throw Lacks(first, left[0], file);
    }

    private static InputException Lacks(string file, ScannedColumn column, string other) =>
        new($"{file} has no column '{column.Name}', which the patterns find in {other}. Name the columns that all files share.");
}
