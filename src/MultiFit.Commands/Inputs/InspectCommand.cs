using System.CommandLine;
using System.Text;
using System.Text.Json;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Terminal;
using MultiFit.IO.Files;
using MultiFit.IO.Opening;
using MultiFit.IO.Surveying;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;
using MultiFit.Text;

namespace MultiFit.Commands.Inputs;

/// <summary>`multifit inspect`: what an input holds, and how it is being read.</summary>
internal static class InspectCommand
{
    private const int CellsForTies = 20_000_000, MostValuesForTies = 1_000_000;

    private const string Examples = """
        multifit inspect data.csv
        multifit inspect plate01/
        multifit inspect lake/ --json
        """;

    public static Command Create(CommandContext context)
    {
        const string Purpose = "Lists an input's columns, with their types, missing shares and ties.";
        var command = new CommandWithExamples("inspect", Purpose, Examples);
        Option<bool> json = Flag.Switch("--json", "Write JSON in place of the table.");
        var source = new SourceFlags();
        command.AddAll(json);
        source.AddTo(command);
        command.SetAction(parsed =>
        {
            using var inputs = new OpenedInputs(source.Read(parsed), context.Cancellation);
            var survey = new Survey(inputs.Files);
            int valuesForTies = Math.Min(MostValuesForTies, CellsForTies / Math.Max(1, survey.Columns.Count));
            using (var progress = new ProgressDisplay(context, quiet: false))
            {
                IEnumerable<Piece> PiecesOf(TableFile file) => file.Pieces(Survey.Readable(file), context.Cancellation);
                survey.Run(PiecesOf, valuesForTies, progress, context.Cancellation);
            }

            inputs.CollectWarnings(_ => []);
            inputs.Warnings.AddRange(survey.Oddities());
            foreach (string warning in inputs.Warnings)
                context.Error.WriteSafeLine($"warning: {warning}");
            if (parsed.GetValue(json))
                context.Output.WriteLine(Json(survey, valuesForTies, inputs.Warnings));
            else
                WriteTable(survey, valuesForTies, context.Output);
        });
        return command;
    }

    private static void WriteTable(Survey survey, int valuesForTies, TextWriter output)
    {
        string name = survey.Files.Count == 1 ? survey.Files[0].Input.Path : ValueText.Count(survey.Files.Count, "file");
        output.WriteSafeLine($"{name}: {ValueText.Count(survey.Rows, "row")}, {ValueText.Count(survey.Columns.Count, "column")}");
        foreach (var alike in survey.Files.GroupBy(file => file.Description).Take(5))
        {
            output.WriteSafeLine(
                alike.Count() == survey.Files.Count ? alike.Key : $"{alike.Key} ({ValueText.Count(alike.Count(), "file")})");
        }

        output.WriteLine();

        List<string[]> rows = [["column", "marker", "type", "missing", "distinct", "tied", "commonest", "least", "greatest"]];
        foreach ((SourceColumn column, _, ColumnProfile profile) in survey.Columns)
        {
            (int distinct, double tied, double commonest) = profile.CountTies();
            string type = TypeOf(column, profile) + (column.IsPartition ? " (partition)" : "");
            string[] about = [column.Name, column.Alias ?? "", type];
            rows.Add(profile.Type == SourceType.Unsupported
                ? [.. about, "", "", "", "", "", ""]
                : [.. about, Percent(MissingShare(survey, profile)), ValueText.Count(distinct), Percent(tied),
                    Percent(commonest), Bound(profile, profile.Least) ?? "", Bound(profile, profile.Greatest) ?? ""]);
        }

        output.WriteColumns(survey.Columns.Exists(column => column.Source.Alias is not null)
            ? rows
            : rows.ConvertAll(row => (string[])[row[0], .. row[2..]]));
        output.WriteLine();
        output.WriteLine("Tied is the share of values that another equals, and commonest the share of the most frequent one.");
        if (survey.Columns.Exists(column => column.Profile.Present > valuesForTies))
            output.WriteLine($"Those two and distinct come from each column's first {ValueText.Count(valuesForTies, "value")}.");
        if (survey.Columns.Exists(column => column.Profile.Type == SourceType.Text))
            output.WriteLine("A text column can be scanned with --categorical, or name the samples with --by.");
    }

    private static string Json(Survey survey, int valuesForTies, List<string> warnings)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true }))
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", 1);
            json.WriteNumber("files", survey.Files.Count);
            json.WriteNumber("rows", survey.Rows);
            json.WriteNumber("valuesForTies", valuesForTies);
            json.WriteStartArray("columns");
            foreach ((SourceColumn column, _, ColumnProfile profile) in survey.Columns)
            {
                json.WriteStartObject();
                json.WriteString("name", column.Name);
                json.WriteString("marker", column.Alias);
                json.WriteString("type", profile.Type == SourceType.Unsupported ? "unsupported" : TypeOf(column, profile));
                json.WriteBoolean("partition", column.IsPartition);
                if (profile.Type != SourceType.Unsupported)
                    WriteFigures(json, survey, profile);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteStartArray("warnings");
            warnings.ForEach(json.WriteStringValue);
            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void WriteFigures(Utf8JsonWriter json, Survey survey, ColumnProfile profile)
    {
        (int distinct, double tied, double commonest) = profile.CountTies();
        json.WriteNumber("missing", survey.Rows - profile.Present);
        json.WriteNumber("missingShare", MissingShare(survey, profile));
        json.WriteNumber("distinct", distinct);
        json.WriteNumber("tiedShare", tied);
        json.WriteNumber("commonestShare", commonest);
        json.WriteString("least", Bound(profile, profile.Least, exact: true));
        json.WriteString("greatest", Bound(profile, profile.Greatest, exact: true));
    }

    private static double MissingShare(Survey survey, ColumnProfile profile) =>
        (double)(survey.Rows - profile.Present) / Math.Max(1, survey.Rows);

    private static string Percent(double share) => share switch
    {
        0 or 1 => $"{100 * share}%",
        < 0.001 => "<0.1%",
        > 0.999 => ">99.9%",
        _ => $"{100 * share:0.0}%",
    };

    private static string TypeOf(SourceColumn column, ColumnProfile profile) => profile.Type switch
    {
        SourceType.Untyped => "empty",
        SourceType.Float or SourceType.Double => "number",
        SourceType.Unsupported => column.Description,
        var type => type.ToString().ToLowerInvariant(),
    };

    private static string? Bound(ColumnProfile profile, double value, bool exact = false) => profile.Type switch
    {
        _ when profile.Present == 0 || profile.Type == SourceType.Text => null,
        SourceType.Boolean => ValueKeys.OfBoolean(value != 0),
        SourceType.Date => ValueKeys.OfDate((long)(value / Moment.MicrosecondsPerDay)),
        SourceType.Timestamp => ValueKeys.OfTimestamp((long)value),
        SourceType.Time => ClockText.Of(value),
        _ => exact || profile.Type == SourceType.Integer ? ValueKeys.OfDouble(value) : ValueText.Number(value),
    };
}
