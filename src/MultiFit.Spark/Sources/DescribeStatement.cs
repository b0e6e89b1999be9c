using MultiFit.Spark.Sessions;
using MultiFit.Tables.Columns;

namespace MultiFit.Spark.Sources;

/// <summary>Asks for a view's columns. No row is read.</summary>
internal static class DescribeStatement
{
    public const string WallClockType = "timestamp_ntz";

    public static SourceColumn[] Run(Workspace workspace, string view, CancellationToken cancellation) =>
    [
        .. workspace.Run($"DESCRIBE {view}", cancellation)
            .Select(row => new SourceColumn((string)row[0]!, TypeOf((string)row[1]!)) { TypeName = (string)row[1]! }),
    ];

    private static SourceType TypeOf(string name) => name.Split('(', ' ')[0] switch
    {
        "tinyint" or "smallint" or "int" or "bigint" => SourceType.Integer,
        "decimal" => SourceType.Decimal,
        "float" => SourceType.Float,
        "double" => SourceType.Double,
        "boolean" => SourceType.Boolean,
        "date" => SourceType.Date,
        "timestamp" or WallClockType => SourceType.Timestamp,
        "string" or "varchar" or "char" => SourceType.Text,
        _ => SourceType.Unsupported,
    };
}
