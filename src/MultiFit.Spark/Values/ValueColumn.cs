using MultiFit.Model;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Choosing;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>
/// An X or Y column in the view of values. There it is a DOUBLE v, and for some kinds a STRING e as well: the label of a category
/// or of a number too fine for a double, or a mark on a value that has a time of day.
/// </summary>
internal sealed record ValueColumn(int Index, string Name, Domain Domain, CategoryOrder? Categories, bool IsTimestamp)
{
    public string V => $"v{Index}";

    public string E => $"e{Index}";

    /// <summary>
    /// Whether the domain is only a guess. A cell that it cannot read is then no fault but a stray, whose hex is in
    /// <see cref="Stray"/>.
    /// </summary>
    public bool KeepsStrays { get; init; }

    public string Stray => $"stray{Index}";

    /// <summary>As far as the schema and the first lines tell.</summary>
    public ColumnInfo Info => new(Name, Domain switch
    {
        Domain.Text => ColumnKind.Category,
        Domain.Boolean => ColumnKind.Boolean,
        Domain.Time => IsTimestamp ? ColumnKind.Timestamp : ColumnKind.Date,
        _ => ColumnKind.Number,
    })
    {
        Precision = AllFloats ? Precision.Floats : Precision.Same,
    };

    private bool AllFloats { get; init; }

    public string IsComplete => Categories is null ? $"{V} IS NOT NULL AND NOT isnan({V})" : $"{E} IS NOT NULL";

    /// <summary>The label by which a category, or a number that must be ranked, finds its place.</summary>
    public string Label => Categories is null ? $"coalesce({E}, {Labels.OfDouble(V)})" : E;

    public static ValueColumn Of(int index, IReadOnlyList<ScanPart> parts)
    {
        ScannedColumn first = parts[0].Selection.All[index];
        if (first.Categories is not null)
            return new(index, first.Name, Domain.Text, first.Categories, false);
        (Domain? Domain, string Part)[] domains =
        [
            .. parts.Select(part => (Domain: DomainIn(part.Source, part.Selection.All[index]), part.Source.Name))
                .Where(each => each.Domain is not null).DistinctBy(each => each.Domain),
        ];
        if (domains is [var one, var other, ..])
        {
            throw new InputException($"Column '{first.Name}' holds {Noun(one.Domain!.Value)} in {one.Part}, "
                + $"but {Noun(other.Domain!.Value)} in {other.Part}. {CategoryOrder.Advice(first.Name)}");
        }

        bool floats = parts.All(part => part.Selection.All[index].Source.Type == SourceType.Float);
        bool timestamps = parts.Any(part => part.Selection.All[index].Source.Type == SourceType.Timestamp);
        return new(index, first.Name, domains.FirstOrDefault().Domain ?? Domain.Number, null, timestamps) { AllFloats = floats };
    }

    public static string Noun(Domain domain) => domain switch
    {
        Domain.Boolean => "true or false",
        Domain.Time => "a date or time",
        _ => "a number",
    };

    public static Domain DomainOf(string text) =>
        FieldSyntax.TryParseBoolean(text, out _) ? Domain.Boolean : TextFaults.IsTime(text) ? Domain.Time : Domain.Number;

    /// <summary>Adding 0 turns −0 into 0.</summary>
    public string ValueSql(ColumnReader cell) => Domain switch
    {
        Domain.Text => "CAST(NULL AS DOUBLE)",
        Domain.Number => $"{cell.In(Domain)} + 0",
        _ => $"CAST({cell.In(Domain)} AS DOUBLE)",
    };

    public string? ExtraSql(ColumnReader cell) => Domain switch
    {
        Domain.Text => Labels.Of(cell),
        Domain.Time when cell.IsUntyped => $"CASE WHEN length({cell.Cell}) > 10 THEN 'time' END",
        Domain.Number when cell.IsFine is { } fine => $"CASE WHEN {fine} THEN {Labels.OfExact(cell)} END",
        _ => null,
    };

    // Untyped text that fits no domain is taken for a number, and then reported with its value.
    private static Domain? DomainIn(SourcePart source, ScannedColumn column) => column.Source.Type switch
    {
        SourceType.Untyped => source.Examples(column.Index).FirstOrDefault() is { } text ? DomainOf(text) : null,
        SourceType.Boolean => Domain.Boolean,
        _ => column.Source.IsTime ? Domain.Time : Domain.Number,
    };
}
