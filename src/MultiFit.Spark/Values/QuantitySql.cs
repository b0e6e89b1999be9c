using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;
using static MultiFit.Spark.Sessions.Sql;

namespace MultiFit.Spark.Values;

/// <summary>
/// Writes the arithmetic and the polygons of --where as SQL. Every operand is a DOUBLE and no divisor is zero, so nothing can
/// fail, and ANSI mode changes nothing.
/// </summary>
internal sealed class QuantitySql(Func<NamedColumn, ColumnReader> readerOf)
{
    /// <summary>The value, or null where it is missing. Spark would order a NaN above every number.</summary>
    public string Of(Quantity quantity)
    {
        string value = WithNaN(quantity);
        return quantity is Quantity.Constant ? value : $"CASE WHEN NOT isnan({value}) THEN {value} END";
    }

    /// <summary>
    /// The steps of <see cref="Polygon.Contains"/>. An edge counts 0 if the point is on it, −1 if the ray crosses it, and else 1,
    /// so their product is 1 just for a point outside.
    /// </summary>
    public string Of(InPolygon test)
    {
        string x = WithNaN(test.X), y = WithNaN(test.Y);
        Polygon polygon = test.Polygon;
        string product = WhereSql.Join([.. polygon.Edges.Select(edge => Count(edge, x, y))], "*");
        string inBox = $"{Within(x, polygon.Least.X, polygon.Most.X)} AND {Within(y, polygon.Least.Y, polygon.Most.Y)}";
        string known = $"{Of(test.X)} IS NOT NULL AND {Of(test.Y)} IS NOT NULL";
        return $"CASE WHEN {inBox} THEN {product} < 1 WHEN {known} THEN false END";
    }

    private static string Within(string value, double least, double most) =>
        $"{value} >= {Real(least)} AND {value} <= {Real(most)}";

    private static string Count(Polygon.Edge edge, string x, string y)
    {
        string side = $"{Real(edge.Across)} * ({y} - {Real(edge.Bottom.Y)}) - {Real(edge.Up)} * ({x} - {Real(edge.Bottom.X)})";
        return $"\n    CASE WHEN NOT ({Within(y, edge.Bottom.Y, edge.Top.Y)}) THEN 1"
            + $" WHEN {side} = 0 AND {Within(x, edge.Left, edge.Right)} THEN 0"
            + $" WHEN {side} > 0 AND {y} < {Real(edge.Top.Y)} THEN -1 ELSE 1 END";
    }

    private string WithNaN(Quantity quantity) => quantity switch
    {
        Quantity.Constant constant => Real(constant.Value),
        Quantity.OfColumn own => readerOf(own.Column).In(Domain.Number),
        Quantity.Operation { Sign: '/' } quotient => $"({WithNaN(quotient.Left)} / nullif({WithNaN(quotient.Right)}, 0))",
        Quantity.Operation operation => $"({WithNaN(operation.Left)} {operation.Sign} {WithNaN(operation.Right)})",
        _ => throw new InvalidOperationException($"Unknown quantity {quantity.GetType().Name}."),
    };
}
