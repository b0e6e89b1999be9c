using MultiFit.IO.Opening;
using MultiFit.IO.Samples;
using MultiFit.Model;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.IO;

/// <summary>
/// A table with a row for each sample of a cohort: its name in the first column, then such things as its group.
/// </summary>
/// <example>
/// <code>
/// Grouping groups = SampleSheet.Read("samples.csv").GroupsOf(cohort, "treatment", within: "donor");
/// GroupComparison comparison = cohort.CompareGroups(groups).Comparison!;
/// </code>
/// </example>
public sealed class SampleSheet
{
    private SampleSheet(string source, string[] columns, List<string?[]> rows, string[] warnings) =>
        (Source, Columns, Rows, Warnings) = (source, columns, rows, warnings);

    /// <summary>The names in its header.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>What messages call it: its name with no folder, as a report is passed around.</summary>
    internal string Source { get; }

    /// <summary>Its rows that are not blank, with null for a missing value.</summary>
    internal IReadOnlyList<string?[]> Rows { get; }

    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a CSV file or an Excel workbook, of which <paramref name="sheet"/> chooses one among several.</summary>
    /// <exception cref="InputException">The file cannot be used. The message names the cause and the place.</exception>
    public static SampleSheet Read(string path, string? sheet = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ReadAs(path, path, sheet, cancellation);
    }

    /// <summary>The groups that a column gives a cohort's samples, and the blocks that another does.</summary>
    /// <exception cref="InputException">There is no such column, no sample has a row, or one has two.</exception>
    public Grouping GroupsOf(CohortResult cohort, string column, string? within = null)
    {
        ArgumentNullException.ThrowIfNull(cohort);
        ArgumentNullException.ThrowIfNull(column);
        return new SampleColumns([], this).Join(cohort.Samples.Select(sample => sample.Key)).GroupsBy(column, within);
    }

    /// <summary>Reads the file at <paramref name="path"/>, which messages call <paramref name="source"/>.</summary>
    internal static SampleSheet ReadAs(string source, string path, string? sheet, CancellationToken cancellation)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException($"--samples takes a CSV or xlsx file, and '{source}' is not one.");
        try
        {
            return ReadRows(source, path, sheet, cancellation);
        }
        catch (InputException error)
        {
            // The readers advise the data's flags, which do not reach a sheet.
            string message = error.Message.Replace(path, source).Replace("--sheet", "--samples-sheet");
            bool advisesFlag = error.Message.Replace("--sheet", "").Replace(path, "").Contains(" --", StringComparison.Ordinal);
            string advice = advisesFlag ? " Such flags are for the data alone, so mend the sheet itself." : "";
            throw new InputException($"--samples: {message}{advice}", error);
        }
    }

    private static SampleSheet ReadRows(string source, string path, string? sheet, CancellationToken cancellation)
    {
        // A sheet is mostly text, so its header cannot be told from its rows; and its last sample may be called Total.
        var layout = new TextOptions { HasHeader = true, UnitsRows = 0, FooterLines = 0 };
        var request = new TableRequest { Inputs = [path], Sheet = sheet, Text = layout };
        using var inputs = new OpenedInputs(request, cancellation);
        if (inputs.Files is not [var file])
            throw new InputException($"The sample sheet must be one file, and '{source}' matches {inputs.Files.Count:N0}.");
        int[] columns = [.. Enumerable.Range(0, file.Columns.Count).Where(column => IsUsable(file.Columns[column]))];
        var rows = new List<string?[]>();
        foreach (Piece piece in file.Pieces(columns, cancellation))
        {
            using RowBlock block = piece.Read();
            rows.AddRange(RowsOf(block, columns).Where(row => Array.Exists(row, cell => cell is not null)));
            if (rows.Count > 2 * Limits.Samples)
                throw new InputException($"{source} has more rows than a cohort has samples. Is it the data, not its sheet?");
        }

        string[] names = [.. columns.Select(column => file.Columns[column].Name)];
        string[] warnings = [.. file.Warnings(columns).Select(warning => warning.Replace("--sheet", "--samples-sheet"))];
        return rows.Count > 0
            ? new SampleSheet(Path.GetFileName(source), names, rows, warnings)
            : throw new InputException($"The sample sheet '{source}' has no rows below its header.");
    }

    // The folders above a sheet are no columns of it.
    private static bool IsUsable(SourceColumn column) => column is { IsPartition: false, Type: not SourceType.Unsupported };

    private static IEnumerable<string?[]> RowsOf(RowBlock block, int[] columns)
    {
        string?[][] cells = Array.ConvertAll(columns, column =>
        {
            (int[] codes, LabelSet labels) = (new int[block.Count], new LabelSet());
            block.Column(column).ReadLabels(codes, null, labels);
            return Array.ConvertAll(codes, code => code < 0 ? null : ValueKeys.OfText(labels.Labels[code]));
        });
        return Enumerable.Range(0, block.Count).Select(row => Array.ConvertAll(cells, column => column[row]));
    }
}
