using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Grammar;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>Writes a parsed --where as SQL. The user's text never goes in as it was typed.</summary>
internal sealed class WhereSql(Func<NamedColumn, ColumnReader> readerOf)
{
    private const int DecimalDigits = 38;

    private readonly QuantitySql quantities = new(readerOf);

    public string Of(Condition condition) => condition switch
    {
        AllOf all => Join([.. all.Parts.Select(Of)], "AND"),
        AnyOf any => Join([.. any.Parts.Select(Of)], "OR"),
        Negation negation => $"(NOT ({Of(negation.Inner)}))",
        IsMissing test => readerOf(test.Column).IsMissing,
        Comparison { Value.Domain: Domain.Exact } test => Exactly(readerOf(test.Column), test.Relation, test.Value),
        Comparison { Value.Nanoseconds: > 0 } test => Of(InMicroseconds(test)),
        Comparison test => Compare(test),
        InList { Values: [{ Domain: Domain.Exact } or { Nanoseconds: > 0 }, ..] } test =>
            Join([.. test.Values.Select(value => Of(new Comparison(test.Column, Relation.Equal, value)))], "OR"),
        InList test => Among(test),
        ColumnComparison test when readerOf(test.Left).IsCollated || readerOf(test.Right).IsCollated =>
            $"{readerOf(test.Left).Bytes} {Sign(test.Relation)} {readerOf(test.Right).Bytes}",
        ColumnComparison test => $"{Side(test.Left, test.Domain)} {Sign(test.Relation)} {Side(test.Right, test.Domain)}",
        QuantityComparison test => $"{quantities.Of(test.Left)} {Sign(test.Relation)} {quantities.Of(test.Right)}",
        QuantityIsMissing test => $"{quantities.Of(test.Tested)} IS NULL",
        InPolygon test => quantities.Of(test),
        _ => throw new InvalidOperationException($"Unknown condition {condition.GetType().Name}."),
    };

    /// <summary>Joins parts by an operator as a balanced tree, since Spark walks an expression by recursion.</summary>
    public static string Join(ReadOnlySpan<string> parts, string word)
    {
        int half = parts.Length / 2;
        return parts is [var only] ? only : $"({Join(parts[..half], word)} {word} {Join(parts[half..], word)})";
    }

    // Spark's times are whole microseconds, so each lies wholly before or after one that is not.
    private static Condition InMicroseconds(Comparison test)
    {
        Literal whole = test.Value with { Nanoseconds = 0 };
        Comparison before = new(test.Column, Relation.LessOrEqual, whole), after = new(test.Column, Relation.Greater, whole);
        return test.Relation switch
        {
            Relation.Less or Relation.LessOrEqual => before,
            Relation.Greater or Relation.GreaterOrEqual => after,
            Relation.Equal => new AllOf([before, after]),
            _ => new AnyOf([before, after]),
        };
    }

    private string Side(NamedColumn column, Domain domain) =>
        domain == Domain.Exact ? readerOf(column).Cell : Value(readerOf(column), domain);

    private string Compare(Comparison test)
    {
        (string value, string[] constants) = Operands(readerOf(test.Column), [test.Value]);
        return $"{value} {Sign(test.Relation)} {constants[0]}";
    }

    private string Among(InList test)
    {
        (string value, string[] constants) = Operands(readerOf(test.Column), test.Values);
        return $"{value} IN ({string.Join(", ", constants)})";
    }

    // Where it means the same, the bare column meets a constant of its own type: only then can a table format skip partitions
    // and files.
    private static (string Value, string[] Constants) Operands(ColumnReader column, IReadOnlyList<Literal> literals)
    {
        if (column.IsCollated)
            return (column.Bytes, [.. literals.Select(literal => Sql.Bytes(literal.Text))]);
        string[] constants = [.. literals.Select(literal => OfOwnType(column.Source, literal)).OfType<string>()];
        return constants.Length == literals.Count
            ? (column.Cell, constants)
            : (Value(column, literals[0].Domain), [.. literals.Select(Constant)]);
    }

    private static string? OfOwnType(SourceColumn column, Literal literal) => column.Type switch
    {
        SourceType.Integer when double.IsInteger(literal.Number) && Math.Abs(literal.Number) < ExactNumber.FirstUnsafeInteger =>
            Sql.Digits((long)literal.Number),
        SourceType.Date when Math.DivRem(literal.Microseconds, Moment.MicrosecondsPerDay) is (var days, 0) =>
            $"DATE'{ValueKeys.OfDate(days)}'",
        SourceType.Timestamp when column.TypeName != SparkTypes.WallClock =>
            $"timestamp_micros({Sql.Digits(literal.Microseconds)})",
        _ => null,
    };

    // Spark orders NaN above every number, where we mean unknown; and in a long IN list −0 would not equal 0.
    private static string Value(ColumnReader column, Domain domain) => column.Source.Type switch
    {
        SourceType.Float or SourceType.Double => $"CASE WHEN NOT isnan({column.Cell}) THEN {column.In(domain)} + 0 END",
        SourceType.Untyped when domain == Domain.Number => $"{column.In(domain)} + 0",
        _ => column.In(domain),
    };

    private static string Constant(Literal literal) => literal.Domain switch
    {
        Domain.Text => Sql.Text(literal.Text),
        Domain.Time => Sql.Digits(literal.Microseconds),
        Domain.Boolean => Sql.Digits((long)literal.Number),
        _ => Sql.Real(literal.Number),
    };

    // Doubles decide unless they tie. Then the two are so near that one decimal type holds both, at any column's scale.
    private static string Exactly(ColumnReader column, Relation relation, Literal literal)
    {
        int wholeDigits = literal.Text.Split('.')[0].TrimStart('-', '0').Length;
        string type = $"DECIMAL({DecimalDigits}, {DecimalDigits - wholeDigits})", sign = Sign(relation);
        string near = column.In(Domain.Number), constant = Sql.Real(literal.Number);
        string exactly = $"try_cast({column.Exact} AS {type}) {sign} try_cast({Sql.Text(literal.Text)} AS {type})";
        return $"coalesce(CASE WHEN {near} = {constant} THEN {exactly} END, {near} {sign} {constant})";
    }

    private static string Sign(Relation relation) => relation switch
    {
        Relation.Equal => "=",
        Relation.NotEqual => "<>",
        Relation.Less => "<",
        Relation.LessOrEqual => "<=",
        Relation.Greater => ">",
        _ => ">=",
    };
}
