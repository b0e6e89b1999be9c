using System.Data.Common;
using DuckDB.NET.Data;
using MultiFit.Spark.Sessions;

namespace MultiFit.Spark.StandIn;

/// <summary>An in-memory DuckDB that knows Spark's functions.</summary>
internal sealed class Database : IDisposable
{
    private readonly DuckDBConnection connection = new("DataSource=:memory:");
    private int tables;

    public Database()
    {
        connection.Open();

        // One thread keeps rows in order and draws repeatable, as a Spark task does.
        Query("SET threads = 1; SET TimeZone = 'UTC'; SET autoinstall_known_extensions = false;" + SparkFunctions.Macros);
        SparkFunctions.Register(connection);
    }

    public List<object?[]> Query(string sql, CancellationToken cancellation = default) => Read(sql, Rows, cancellation);

    public T Read<T>(string sql, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        using DuckDBCommand command = connection.CreateCommand();
        command.CommandText = sql;

        // DuckDB forgets an interrupt that comes before the query has begun, so it is repeated.
        using var interrupts = new Timer(_ => command.Cancel());
        using CancellationTokenRegistration start = cancellation.Register(() => interrupts.Change(0, 20));
        using DbDataReader reader = command.ExecuteReader();
        return read(reader);
    }

    /// <summary>Stores rows of text in a new table with columns f0, f1, …, and gives its name.</summary>
    public string Store(int columns, IEnumerable<IEnumerable<string?>> rows)
    {
        string table = $"stored_{++tables}";
        Query($"CREATE TABLE {table} ({Sql.Each(columns, i => $"f{i} VARCHAR")})");
        using DuckDBAppender appender = connection.CreateAppender(table);
        foreach (IEnumerable<string?> row in rows)
            row.Aggregate(appender.CreateRow(), (appended, cell) => appended.AppendValue(cell)).EndRow();
        return table;
    }

    public void Dispose() => connection.Dispose();

    private static List<object?[]> Rows(DbDataReader reader)
    {
        object? CellAt(int column) => reader.IsDBNull(column) ? null : Cell(reader.GetValue(column));
        var rows = new List<object?[]>();
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(CellAt)]);
        return rows;
    }

    private static object Cell(object value) => value switch
    {
        int small => (long)small,
        long or double or string or bool => value,
        _ => throw new NotSupportedException($"Microsoft.Spark cannot be trusted to return a {value.GetType().Name}."),
    };
}
