using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>
/// The SQL that reads one column's cell in each domain. No cast here can fail, so ANSI mode changes nothing: a missing value is
/// null, and so is untyped text that the domain cannot read, which <see cref="IsUnreadable"/> tells apart.
/// </summary>
/// <param name="Cell">The cell; for a text file, trimmed and null if missing.</param>
/// <param name="Source">The column.</param>
/// <param name="Syntax">How untyped text writes numbers.</param>
/// <param name="Traits">Those of the cluster.</param>
internal sealed record ColumnReader(string Cell, SourceColumn Source, FieldSyntax Syntax, SparkTraits Traits)
{
    // Where decimal commas are usual and the first lines showed no fraction, 1.234 may be over a thousand.
    private const string MayBeGrouped = "^[+-]?[1-9][0-9]{0,2}[.][0-9]{3}$";

    private const string Number = "^[+-]?(([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?|(?i:inf|infinity))$";

    private const string IsoClock = "([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,6}0{0,3})?)?";
    private const string IsoZone = "(Z|UTC|GMT|[+-][01][0-9](:?[0-5][0-9])?)";
    private const string IsoTime = "^[0-9]{4}-[0-9]{2}-[0-9]{2}([T ]" + IsoClock + "( ?" + IsoZone + ")?)?$";

    public bool IsUntyped => Source.Type == SourceType.Untyped;

    public bool IsFileText => IsUntyped && !Source.IsPartition;

    public bool IsCollated => SparkTypes.IsCollated(Source);

    /// <summary>Text as its UTF-8, which no collation touches.</summary>
    public string Bytes => $"CAST({Cell} AS BINARY)";

    /// <summary>An integer, a decimal, or text with a decimal point.</summary>
    public string Exact => IsUntyped && Syntax.DecimalMark == ',' ? $"replace({Cell}, ',', '.')" : Cell;

    /// <summary>Whether the value is one of the <see cref="FineNumbers"/>; null if none of the column's can be.</summary>
    public string? IsFine => Source.Type switch
    {
        SourceType.Untyped => $"length({Cell}) > {FineNumbers.DigitsAlwaysDistinct}"
            + $" AND (regexp_like({Exact}, '{FineNumbers.LargePattern}')"
            + $" OR regexp_like(replace({Exact}, '.', ''), '{FineNumbers.ManyDigitsPattern}'))",
        SourceType.Integer when Source.TypeName == "bigint" => IsAtLeast(ExactNumber.FirstUnsafeInteger),
        SourceType.Decimal when SparkTypes.DecimalSize(Source) is ( > FineNumbers.DigitsAlwaysDistinct, var scale) =>
            IsAtLeast(FineNumbers.LeastFineDecimal(scale)),
        _ => null,
    };

    public string IsMissing =>
        Source.Type is SourceType.Float or SourceType.Double ? $"({Cell} IS NULL OR isnan({Cell}))" : $"{Cell} IS NULL";

    private string NumberPattern => Number.Replace('.', Syntax.DecimalMark ?? '.');

    // The date, the time filled out to seconds, and a zone: without one Spark would apply the session's.
    private string WithZone
    {
        get
        {
            string clock = $"regexp_extract({Cell}, '^.{{11}}([0-9:.]+)', 1)";
            return $"substring({Cell}, 1, 10) || ' ' || {clock} || substring('00:00:00', length({clock}) + 1)"
                + $" || coalesce(nullif(regexp_extract({Cell}, '^.{{16}}.*([+-][0-9:]+)$', 1), ''), 'Z')";
        }
    }

    /// <summary>The value as a DOUBLE (Number and Exact), a STRING, microseconds, or 0 and 1. A NaN stays NaN.</summary>
    public string In(Domain domain) => (domain, Source.Type) switch
    {
        (Domain.Text, _) => Cell,
        (Domain.Boolean, SourceType.Untyped) => $"CASE lower({Cell}) WHEN 'false' THEN 0 WHEN 'true' THEN 1 END",
        (Domain.Boolean, _) => $"CAST({Cell} AS INT)",
        (Domain.Time, SourceType.Untyped) =>
            $"CASE WHEN regexp_like({Cell}, '{IsoTime}') THEN unix_micros(try_cast({WithZone} AS {Traits.InstantType})) END",
        (Domain.Time, SourceType.Date) => $"unix_date({Cell}) * {Moment.MicrosecondsPerDay}",

        // Any way but by its text takes a time with no zone through the session's, where the clocks may have skipped it.
        (Domain.Time, _) when Source.TypeName == SparkTypes.WallClock =>
            $"unix_micros(CAST(CAST({Cell} AS STRING) || 'Z' AS {Traits.InstantType}))",
        (Domain.Time, _) => $"unix_micros({Cell})",

        // The cast alone would also take 1.5d, 2f and 0x1p3.
        (_, SourceType.Untyped) => $"CASE WHEN regexp_like({Cell}, '{NumberPattern}') THEN try_cast({Exact} AS DOUBLE) END",

        // By way of its text a decimal becomes the nearest double on any engine.
        (_, SourceType.Decimal) => $"CAST(CAST({Cell} AS STRING) AS DOUBLE)",
        _ => $"CAST({Cell} AS DOUBLE)",
    };

    /// <summary>Whether the cell is neither missing nor readable; null if that cannot be.</summary>
    public string? IsUnreadable(Domain domain)
    {
        // Spark turns bytes that are not UTF-8 into U+FFFD.
        if (domain == Domain.Text)
            return IsFileText ? $"instr({Cell}, {Sql.Text("\uFFFD")}) > 0" : null;
        if (!IsUntyped)
            return null;
        return Syntax is { DecimalMark: null, PointMayGroup: true }
            ? $"{Cell} IS NOT NULL AND ({In(domain)} IS NULL OR regexp_like({Cell}, '{MayBeGrouped}'))"
            : $"{Cell} IS NOT NULL AND {In(domain)} IS NULL";
    }

    private string IsAtLeast(double size) => $"abs({In(Domain.Number)}) >= {Sql.Real(size)}";
}
