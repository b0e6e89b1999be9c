using System.Globalization;
using System.Text.Json;

namespace MultiFit.Spark.StandIn;

/// <summary>
/// The stand-in for the Python tests: a statement on each line of input, and its rows or error on one of output.
/// </summary>
internal static class LineServer
{
    public static void Serve(DuckSession session, TextReader input, TextWriter output)
    {
        while (input.ReadLine() is { } line)
        {
            output.WriteLine(JsonSerializer.Serialize(Answer(session, JsonSerializer.Deserialize<string>(line)!)));
            output.Flush();
        }
    }

    private static object Answer(DuckSession session, string sql)
    {
        try
        {
            return new { rows = session.Run(sql, default).Select(row => Array.ConvertAll(row, Cell)).ToList() };
        }
        catch (Exception error)
        {
            return new { error = error.Message };
        }
    }

    // JSON cannot tell a double from an integer, and has no NaN. So a double is its text, in a list.
    private static object? Cell(object? value) =>
        value is double real ? new[] { real.ToString(CultureInfo.InvariantCulture) } : value;
}
