using MultiFit.Spark.Sessions;
using MultiFit.Spark.Sources;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Filtering;
using MultiFit.Tables.Values;

namespace MultiFit.Spark.Values;

/// <summary>Writes a parsed --where as SQL. The user's text never goes in as it was typed.</summary>
internal sealed class WhereSql(Func<NamedColumn, ColumnReader> readerOf)
{
    private const int DecimalDigits = 38;

    /// <summary>The conditions that must all hold.</summary>
    public static IEnumerable<Condition> Conjuncts(Condition? condition) => condition switch
    {
        null => [],
        AllOf all => all.Parts.SelectMany(Conjuncts),
        _ => [condition],
    };

    public string Of(Condition condition) => condition switch
    {
        AllOf all => Join([.. all.Parts.Select(Of)], "AND"),
        AnyOf any => Join([.. any.Parts.Select(Of)], "OR"),
        Negation negation => $"(NOT ({Of(negation.Inner)}))",
        IsMissing test => readerOf(test.Column).IsMissing,
        Comparison { Value.Domain: Domain.Exact } test => Exactly(readerOf(test.Column), test.Relation, test.Value),
        Comparison test when Operands(readerOf(test.Column), [test.Value]) is var (value, constants) => $"{value} {Sign(test.Relation)} {constants[0]}",
        InList { Values: [{ Domain: Domain.Exact }, ..] } test =>
            Join([.. test.Values.Select(value => Exactly(readerOf(test.Column), Relation.Equal, value))], "OR"),
        InList test when Operands(readerOf(test.Column), test.Values) is var (value, constants) => $"{value} IN ({string.Join(", ", constants)})",
        ColumnComparison { Domain: Domain.Exact } test => $"{readerOf(test.Left).Cell} {Sign(test.Relation)} {readerOf(test.Right).Cell}",
        ColumnComparison test => $"{Value(readerOf(test.Left), test.Domain)} {Sign(test.Relation)} {Value(readerOf(test.Right), test.Domain)}",
        _ => throw new InvalidOperationException($"Unknown condition {condition.GetType().Name}."),
    };

    // Balanced, since Spark walks a condition by recursion.
    private static string Join(ReadOnlySpan<string> parts, string word) =>
        parts is [var only] ? only : $"({Join(parts[..(parts.Length / 2)], word)} {word} {Join(parts[(parts.Length / 2)..], word)})";

    // Where it means the same, the bare column meets a constant of its own type: only then can a table format skip partitions and files.
    private static (string Value, string[] Constants) Operands(ColumnReader column, IReadOnlyList<Literal> literals)
    {
        string[] constants = [.. literals.Select(literal => OfOwnType(column.Source, literal)).OfType<string>()];
        return constants.Length == literals.Count
            ? (column.Cell, constants)
            : (Value(column, literals[0].Domain), [.. literals.Select(Constant)]);
    }

    private static string? OfOwnType(SourceColumn column, Literal literal) => column.Type switch
    {
        SourceType.Integer when double.IsInteger(literal.Number) && Math.Abs(literal.Number) < ExactNumber.FirstUnsafeInteger =>
            Sql.Digits((long)literal.Number),
        SourceType.Date when Math.DivRem(literal.Microseconds, Moment.MicrosecondsPerDay) is (var days, 0) => $"DATE'{ValueKeys.OfDate(days)}'",
        SourceType.Timestamp when column.TypeName != DescribeStatement.WallClockType => $"timestamp_micros({Sql.Digits(literal.Microseconds)})",
        _ => null,
    };

    // Spark orders NaN above every number, where we mean unknown; and in a long IN list −0 would not equal 0.
    private static string Value(ColumnReader column, Domain domain) => column.Source.Type is SourceType.Float or SourceType.Double
        ? $"CASE WHEN NOT isnan({column.Cell}) THEN {column.In(domain)} + 0 END"
        : domain == Domain.Number && column.IsUntyped ? $"{column.In(domain)} + 0" : column.In(domain);

    private static string Constant(Literal literal) => literal.Domain switch
    {
        Domain.Text => Sql.Text(literal.Text),
        Domain.Time => Sql.Digits(literal.Microseconds),
        Domain.Boolean => Sql.Digits((long)literal.Number),
        _ => Sql.Real(literal.Number),
    };

    // Doubles decide unless they tie. Then the two are so near that one decimal type holds both, whatever the column's scale.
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
