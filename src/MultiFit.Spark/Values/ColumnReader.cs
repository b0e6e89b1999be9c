using System.Globalization;
using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>
/// The SQL that reads one column's cell in each domain. No cast here can fail, so ANSI mode changes nothing: a missing value is null, and so
/// is untyped text that the domain cannot read, which <see cref="IsUnreadable"/> tells apart.
/// </summary>
/// <param name="Cell">The cell; for a text file, trimmed and null if missing.</param>
/// <param name="Source">The column.</param>
/// <param name="Syntax">How untyped text writes numbers.</param>
internal sealed record ColumnReader(string Cell, SourceColumn Source, FieldSyntax Syntax)
{
    private const int DigitsAlwaysDistinct = 15;

    // Where decimal commas are usual and the first lines showed no fraction, 1.234 may be over a thousand.
    private const string MayBeGrouped = "^[+-]?[1-9][0-9]{0,2}[.][0-9]{3}$";

    private const string IsoTime = "^[0-9]{4}-[0-9]{2}-[0-9]{2}"
        + "([T ]([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,6}0{0,3})?)?( ?(Z|UTC|GMT|[+-][01][0-9](:?[0-5][0-9])?))?)?$";

    public bool IsUntyped => Source.Type == SourceType.Untyped;

    public bool IsFileText => IsUntyped && !Source.IsPartition;

    /// <summary>An integer, a decimal, or text with a decimal point.</summary>
    public string Exact => IsUntyped && Syntax.DecimalMark == ',' ? $"replace({Cell}, ',', '.')" : Cell;

    /// <summary>Whether another number of the column may have the same double; null if none can. It mirrors <see cref="NumberText"/>.</summary>
    public string? IsFine => Source.Type switch
    {
        SourceType.Untyped => $"length({Cell}) > {DigitsAlwaysDistinct} AND (regexp_like({Exact}, '^[+-]?0*[1-9][0-9]{{9}}[0-9.]*$')"
            + $" OR regexp_like(replace({Exact}, '.', ''), '^[+-]?0*[1-9][0-9]{{17,}}$'))",
        SourceType.Integer when Source.TypeName == "bigint" => $"abs({In(Domain.Number)}) >= {Sql.Real(ExactNumber.FirstUnsafeInteger)}",
        SourceType.Decimal when DecimalSize.Precision > DigitsAlwaysDistinct =>
            $"abs({In(Domain.Number)}) >= {Sql.Real(Math.Pow(10, DigitsAlwaysDistinct - DecimalSize.Scale))}",
        _ => null,
    };

    private (int Precision, int Scale) DecimalSize => Source.TypeName!.Split('(', ',', ')') is [_, var precision, var scale, ..]
        ? (int.Parse(precision, CultureInfo.InvariantCulture), int.Parse(scale, CultureInfo.InvariantCulture))
        : (10, 0);

    public string IsMissing => Source.Type is SourceType.Float or SourceType.Double ? $"({Cell} IS NULL OR isnan({Cell}))" : $"{Cell} IS NULL";

    /// <summary>The value as a DOUBLE (Number and Exact), a STRING, microseconds, or 0 and 1. A NaN stays NaN.</summary>
    public string In(Domain domain) => (domain, Source.Type) switch
    {
        (Domain.Text, _) => Cell,
        (Domain.Boolean, SourceType.Untyped) => $"CASE lower({Cell}) WHEN 'false' THEN 0 WHEN 'true' THEN 1 END",
        (Domain.Boolean, _) => $"CAST({Cell} AS INT)",
        (Domain.Time, SourceType.Untyped) => $"CASE WHEN regexp_like({Cell}, '{IsoTime}') THEN unix_micros(try_cast({WithZone} AS TIMESTAMP)) END",
        (Domain.Time, SourceType.Date) => $"unix_date({Cell}) * {Moment.MicrosecondsPerDay}",
        (Domain.Time, _) when Source.TypeName == DescribeStatement.WallClockType =>
            $"timestampdiff(MICROSECOND, TIMESTAMP_NTZ'1970-01-01 00:00:00', {Cell})",
        (Domain.Time, _) => $"unix_micros({Cell})",

        // The cast alone would also take 1.5d, 2f and 0x1p3.
        (_, SourceType.Untyped) => $"CASE WHEN regexp_like({Cell}, '{NumberPattern}') THEN try_cast({Exact} AS DOUBLE) END",

        // By way of its text a decimal becomes the nearest double on any engine.
        (_, SourceType.Decimal) => $"CAST(CAST({Cell} AS STRING) AS DOUBLE)",
        _ => $"CAST({Cell} AS DOUBLE)",
    };

    /// <summary>Whether the cell is neither missing nor readable; null if that cannot be. Spark turns bytes that are not UTF-8 into U+FFFD.</summary>
    public string? IsUnreadable(Domain domain) => domain == Domain.Text
        ? IsFileText ? $"instr({Cell}, {Sql.Text("\uFFFD")}) > 0" : null
        : !IsUntyped ? null
        : Syntax is { DecimalMark: null, PointMayGroup: true } ? $"{Cell} IS NOT NULL AND ({In(domain)} IS NULL OR regexp_like({Cell}, '{MayBeGrouped}'))"
        : $"{Cell} IS NOT NULL AND {In(domain)} IS NULL";

    private string NumberPattern => "^[+-]?(([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?|(?i:inf|infinity))$".Replace('.', Syntax.DecimalMark ?? '.');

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
}
