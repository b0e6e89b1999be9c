using System.Globalization;
using MultiFit.IO.Delimited;
using MultiFit.IO.Files;
using MultiFit.IO.Listing;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Paths;
using MultiFit.Tables.Values;

namespace MultiFit.IO.Cytometry;

/// <summary>How much of each channel's dye (a row) each detector (a column) sees: measured = true × matrix.</summary>
/// <param name="Names">The channels of the rows, and of the columns.</param>
/// <param name="Rows">The coefficients.</param>
/// <param name="Source">Where the matrix came from, for messages.</param>
internal sealed record Spillover(IReadOnlyList<string> Names, double[][] Rows, string Source)
{
    private const int MostChannels = 1000;
    private const double DiagonalTolerance = 0.05;

    private static readonly string[] Keywords = ["$SPILLOVER", "SPILL", "$SPILL", "SPILLOVER"];

    /// <summary>Whether it changes nothing, as what an instrument writes when it was given no matrix.</summary>
    public bool IsIdentity => !Enumerable.Range(0, Rows.Length).Any(Mixes);

    /// <summary>A data set's own matrix, if any. An identity gives way to a real one under another keyword.</summary>
    public static Spillover? Of(FcsKeywords keywords, string path)
    {
        IEnumerable<Spillover> matrices = Keywords
            .Select(keyword => keywords[keyword] is { } text ? Parse(text, $"The keyword {keyword} of {path}") : null)
            .OfType<Spillover>();
        return matrices.FirstOrDefault(matrix => !matrix.IsIdentity) ?? matrices.FirstOrDefault();
    }

    /// <summary>Reads a table with the channels' names as its header, and perhaps also in a first column.</summary>
    public static Spillover Read(string path, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            throw new InputException($"--compensate: there is no file '{path}'.");
        string source = $"The spillover matrix {path}";
        InputFile input = FolderWalk.Describe(path, "");
        using var file = new DelimitedFile(input, ContentStream.Open(input, cancellation), new TableRequest());
        int[] columns = [.. Enumerable.Range(0, file.Columns.Count - file.Input.Partitions.Count)];
        var rows = new List<string[]>();
        foreach (Piece piece in file.Pieces(columns, cancellation).TakeWhile(_ => rows.Count <= MostChannels))
        {
            using RowBlock block = piece.Read();
            var texts = new LabelSet();
            int[][] codes = Array.ConvertAll(columns, _ => new int[block.Count]);
            Array.ForEach(columns, column => block.Column(column).ReadLabels(codes[column], null, texts));
            rows.AddRange(Enumerable.Range(0, block.Count)
                .Select(row => Array.ConvertAll(codes, cells => cells[row] < 0 ? "" : texts.Labels[cells[row]])));
        }

        int labelled = columns.Length - rows.Count;
        if (labelled is not (0 or 1) || rows.Count is 0 or > MostChannels)
        {
            throw new InputException(
                $"{source} has {rows.Count} rows and {columns.Length} columns. "
                + "It must be square, under a header of channel names.");
        }

        List<string> names = [.. columns.Skip(labelled).Select(column => Detector(file.Columns[column].Name))];

        // Labelled rows may come in another order than the columns.
        if (labelled == 1 && rows.Select(row => Detector(row[0])).ToHashSet().SetEquals(names))
            rows = [.. rows.OrderBy(row => names.IndexOf(Detector(row[0])))];
        return new(names, [.. rows.Select(row => Array.ConvertAll(row[labelled..], Coefficient))], source);

        // FlowJo writes "FITC-A :: CD3".
        static string Detector(string name) => name.Split("::")[0].Trim();
    }

    /// <summary>Whether any light passes between this channel of the matrix and another.</summary>
    public bool Mixes(int channel) => Enumerable.Range(0, Rows.Length)
        .Any(other => other != channel && (Rows[channel][other] != 0 || Rows[other][channel] != 0));

    /// <summary>The inverse, by Gauss–Jordan elimination with partial pivoting: true = measured × inverse.</summary>
    public double[][] Inverse()
    {
        int size = Rows.Length;
        double unit = Rows[0][0] > 50 ? 100 : 1;
        Check(unit);

        // Each row has that of the identity beside it, which becomes that of the inverse.
        double[][] work = Array.ConvertAll(Rows, row => (double[])[.. row.Select(value => value / unit), .. new double[size]]);
        for (int row = 0; row < size; row++)
            work[row][size + row] = 1;
        double negligible = 1e-12 * Rows.Max(row => row.Max(Math.Abs)) / unit;
        for (int column = 0; column < size; column++)
        {
            int best = Enumerable.Range(column, size - column).MaxBy(row => Math.Abs(work[row][column]));
            (work[column], work[best]) = (work[best], work[column]);
            double[] pivot = work[column];
            double divisor = Math.Abs(pivot[column]) > negligible
                ? pivot[column]
                : throw new InputException($"{Source} has no inverse: channel '{Names[column]}' cannot be told from the others.");
            foreach (ref double value in pivot.AsSpan())
                value /= divisor;
            foreach (double[] row in work.Where(row => row != pivot))
            {
                double factor = row[column];
                for (int j = 0; j < row.Length; j++)
                    row[j] -= factor * pivot[j];
            }
        }

        return Array.ConvertAll(work, row => row[size..]);
    }

    // Reads "n, n names, n² numbers". An instrument that was given no matrix may write 0, the names alone, or zeros.
    private static Spillover? Parse(string text, string source)
    {
        string[] fields = text.TrimEnd(',').Split(',', StringSplitOptions.TrimEntries);
        bool counted = int.TryParse(fields[0], CultureInfo.InvariantCulture, out int size) && size is >= 0 and <= MostChannels;
        double[] numbers = counted ? [.. fields.Skip(1 + size).Select(Coefficient)] : [];
        if (counted && Array.TrueForAll(numbers, number => number == 0))
            return null;
        return counted && numbers.Length == size * size
            ? new(fields[1..(1 + size)], [.. numbers.Chunk(size)], source)
            : throw new InputException($"{source} is not a count, that many names and a square of numbers.");
    }

    private static double Coefficient(string text) =>
        NumberText.TryParse(text.Replace(',', '.'), '.', out double value) ? value : double.NaN;

    // Each detector sees all of its own dye. Rows in another order, or an inverse, would still invert, and mix the channels.
    private void Check(double unit)
    {
        if (!Array.TrueForAll(Rows, row => Array.TrueForAll(row, double.IsFinite)))
            throw new InputException($"{Source} holds something that is not a number.");
        double[] diagonal = [.. Rows.Select((row, index) => row[index] / unit)];
        double spilled = (Rows.Sum(row => row.Sum()) / unit) - diagonal.Sum();
        if (spilled < 0 && diagonal.Min() >= 1 && diagonal.Max() > 1)
            throw new InputException($"{Source} looks like the inverse of one: its diagonal is over 1, and the rest negative.");
        int odd = Array.FindIndex(diagonal, value => Math.Abs(value - 1) > DiagonalTolerance);
        if (odd >= 0)
        {
            throw new InputException($"{Source} has {Rows[odd][odd]} on its diagonal for channel '{Names[odd]}', where about "
                + $"{unit} belongs. Its rows must be in the order of its columns, or labelled with the same names.");
        }
    }
}
