using MultiFit.IO;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Dialects;

/// <summary>The table that a file's first lines would be under one delimiter, and how convincing it is.</summary>
internal sealed class TableSketch
{
    private const int MostColumns = 1_000_000, MostRecords = 300, RowsWeighed = 12;

    private readonly List<Line> lines = [];
    private readonly List<Line> comments = [];
    private readonly FieldSyntax syntax;
    private readonly Line? header;
    private readonly int firstRow;

    public TableSketch(ReadOnlySpan<char> text, int start, char delimiter, TableRequest request, string source)
    {
        Delimiter = delimiter;
        syntax = new(FieldSyntax.MissingMarksOf(request.Text));
        ReadLines(text, start, request.Text, source);
        if (lines.Count == 0)
            return;

        // Titles and notes come first, so the later lines show what a row is like.
        Width = CommonestWidth(lines.Count / 2);
        List<Line> typical = lines.FindAll(line => line.Fields.Length == Width);
        typical = typical[Math.Max(typical.Count / 2, typical.Count - RowsWeighed)..];
        bool[] holdsValues = new bool[Width];
        for (int column = 0; column < Width; column++)
        {
            int values = typical.FindAll(line => IsValue(line.Fields[column])).Count;
            holdsValues[column] = values > typical.FindAll(line => IsWord(line.Fields[column])).Count;
        }

        (header, firstRow) = FindHeader(holdsValues, typical, request);
        HasRowNames = header?.Fields.Length == Width - 1 && typical.Exists(line => line.Fields[^1].Length > 0) && BeginWithNames(typical);
        Width = HasRowNames || header is null ? Width : header.Fields.Length;
        TableStart = (header ?? lines[firstRow]).Start;
        DataStart = header?.End ?? TableStart;
        Score = Weigh(typical);
    }

    public char Delimiter { get; }

    /// <summary>The fields of a row; 0 if there is no line at all.</summary>
    public int Width { get; }

    public double Score { get; }

    public bool HasHeader => header is not null;

    public bool HasRowNames { get; }

    public int TableStart { get; }

    public int DataStart { get; }

    public int FewestFields => header is null || HasRowNames ? Width : Array.FindLastIndex(header.Fields, name => name.Length > 0) + 1;

    public IEnumerable<string[]> DataRows() => lines.Skip(firstRow).Select(line => line.Fields);

    public string[] Names()
    {
        string[] names = new string[Width];
        for (int i = 0; i < Width; i++)
        {
            string name = header is null ? "" : !HasRowNames ? header.Fields[i] : i == 0 ? "row.names" : header.Fields[i - 1];
            names[i] = name.Length > 0 ? name : $"V{i + 1}";
        }

        return names;
    }

    /// <summary>Whether a field is a number or a date in some dialect.</summary>
    public static bool IsValue(string field) =>
        NumberText.TryParse(field, '.', out _)
        || (!field.EndsWith(',') && !field.StartsWith(',') && NumberText.TryParse(field, ',', out _))
        || (field.Length >= 8 && char.IsAsciiDigit(field[0])
            && (TimeText.TryParse(field, true, out _) || TimeText.TryParse(field, false, out _)));

    private static int NamesRequested(Line line, TableRequest request)
    {
        var names = new HashSet<string>(line.Fields, StringComparer.OrdinalIgnoreCase);
        string[] requested = string.Join(',', [.. request.X, .. request.Y]).Split(',');
        return Array.FindAll(requested, name => name.Length > 0 && names.Contains(name)).Length;
    }

    private static Line? NamingMost(List<Line> candidates, TableRequest request)
    {
        (Line? best, int most) = (null, 0);
        foreach (Line line in candidates)
        {
            int named = Filled(line) > 1 ? NamesRequested(line, request) : 0;
            if (named > most)
                (best, most) = (line, named);
        }

        return best;
    }

    // Under a header that has merely lost a name, taking the first field for a row's name would shift every column.
    private static bool BeginWithNames(List<Line> rows) => rows.DistinctBy(line => line.Fields[0]).Count() == rows.Count
        && rows.Exists(
            line => !NumberText.TryParse(line.Fields[0].Replace(',', '.'), '.', out _) || !line.Fields[0].AsSpan().ContainsAny(".,-"));

    private static int Filled(Line line) => Array.FindAll(line.Fields, field => field.Length > 0).Length;

    private bool IsWord(string field) => !IsValue(field) && !syntax.IsMissing(field);

    private void ReadLines(ReadOnlySpan<char> text, int start, TextOptions options, string source)
    {
        var splitter = new RecordSplitter(Delimiter, options.Comment);
        bool afterBlank = false;
        for (int at = start; at < text.Length && lines.Count < MostRecords;)
        {
            bool isComment = text[at] == '#' && options.Comment is null && !text[at..].StartsWith("#N/A")
                && (options.SkipLines is null || lines.Count > 0);
            int end = isComment ? RecordSplitter.NextLine(text, at) : text.Length;

            // The header may be written as a comment ("# x,y"), or have # as its first name.
            bool marked = isComment && at + 1 < end && (text[at + 1] != Delimiter || Delimiter == ' ');
            end = splitter.Split(text[..end], marked ? at + 1 : at);
            if (splitter.Fields.Length > MostColumns)
                throw new InputException($"{source} has a row of {splitter.Fields.Length:N0} fields, and the limit is {MostColumns:N0}.");
            string[] fields = new string[splitter.Fields.Length];
            for (int i = 0; i < fields.Length; i++)
                fields[i] = RecordSplitter.Content(text.Slice(splitter.Fields[i].Start, splitter.Fields[i].Length)).ToString();
            var line = new Line(at, end, fields, afterBlank);
            afterBlank = Array.TrueForAll(fields, field => field.Length == 0);
            if (isComment && lines.Count == 0 && !afterBlank)
                comments.Clear();
            if (!afterBlank && (!isComment || comments.Count < MostRecords))
                (isComment ? comments : lines).Add(line);
            at = end;
        }

        // Every row may begin with #, as ranks and colours do.
        if (lines.Count == 1 && comments.Exists(line => line.Start > lines[0].Start && line.Fields.Length == lines[0].Fields.Length))
            lines.AddRange(comments.FindAll(line => line.Start > lines[0].Start));
    }

    private int CommonestWidth(int from)
    {
        var counts = new Dictionary<int, int>();
        int best = lines[from].Fields.Length;
        for (int i = from; i < lines.Count; i++)
        {
            int width = lines[i].Fields.Length;
            counts[width] = counts.TryGetValue(width, out int seen) ? seen + 1 : 1;
            best = counts[width] > counts[best] || (counts[width] == counts[best] && width == lines[0].Fields.Length) ? width : best;
        }

        return best;
    }

    private (Line? Header, int FirstRow) FindHeader(bool[] holdsValues, List<Line> typical, TableRequest request)
    {
        TextOptions options = request.Text;
        int rowAt = lines.FindIndex(line => IsRow(line, holdsValues));
        if (options.HasHeader == false)
            return (null, options.SkipLines is null ? lines.FindIndex(line => line.Fields.Length == Width) : 0);
        if (options.SkipLines is not null && (rowAt != 0 || options.HasHeader == true))
            return (lines[0], 1);

        // A title that a spreadsheet saved is as wide as the table, but mostly empty.
        int usual = 0;
        typical.ForEach(line => usual = Math.Max(usual, Filled(line)));
        List<Line> above = lines[..(rowAt < 0 ? lines.Count : rowAt)];
        List<Line> candidates = above.FindAll(line => line.Fields.Length >= Width - 1 && 2 * Filled(line) > usual);
        Line? chosen = NamingMost(candidates.Count > 0 ? candidates : above, request)
            ?? (rowAt < 0 ? null : candidates.FindLast(line => line.AfterBlank && !Array.Exists(line.Fields, IsValue)))
            ?? candidates.Find(line => line.Fields.Length == Width && !line.Fields[0].EndsWith(':'))
            ?? candidates.FindLast(line => !line.Fields[0].EndsWith(':'));
        if (chosen is not null)
            return (chosen, lines.IndexOf(chosen) + 1);

        rowAt = Math.Max(0, rowAt);
        Line first = lines[rowAt];
        bool hasWords = Array.Exists(first.Fields, IsWord), isRequested = NamesRequested(first, request) > 0;
        Line? comment = comments.FindLast(line => line.Start < first.Start);
        if (comment?.Fields.Length == Width && !IsRow(comment, holdsValues) && !(hasWords && isRequested))
            return (comment, rowAt);

        // Names may be numbers, such as years or wavelengths.
        return options.HasHeader ?? (hasWords || isRequested) ? (first, rowAt + 1) : (null, rowAt);
    }

    // Most of the columns that hold values have one here, or a missing mark: a row with a typo is still a row.
    private bool IsRow(Line line, bool[] holdsValues)
    {
        int values = 0, words = 0;
        for (int column = 0; column < Math.Min(Width, line.Fields.Length); column++)
        {
            values += holdsValues[column] && IsValue(line.Fields[column]) ? 1 : 0;
            words += holdsValues[column] && IsWord(line.Fields[column]) ? 1 : 0;
        }

        return line.Fields.Length == Width && values > words && (Width < 4 || Filled(line) > 2 || values > 1);
    }

    private double Weigh(List<Line> typical)
    {
        int rows = lines.Count - firstRow, fitting = 0, characters = 0, inValues = 0;
        for (int i = firstRow; i < lines.Count; i++)
            fitting += lines[i].Fields.Length == typical[0].Fields.Length ? 1 : 0;
        foreach (Line line in typical)
        {
            characters += line.End - line.Start;
            foreach (string field in line.Fields)
                inValues += IsValue(field) ? field.Length + 1 : 0;
        }

        double named = header is null || Array.TrueForAll(header.Fields, field => !IsValue(field)) ? (header is null ? 0.25 : 0.5) : 0.2;
        return (rows == 0 ? 1 : (double)fitting / rows) + named + ((double)inValues / characters) - (Delimiter == ' ' ? 0.2 : 0);
    }

    private sealed class Line(int start, int end, string[] fields, bool afterBlank)
    {
        public int Start => start;

        public int End => end;

        public string[] Fields => fields;

        public bool AfterBlank => afterBlank;
    }
}
