using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>Reads a --where condition. NOT binds tighter than AND, and AND than OR.</summary>
internal sealed class WhereParser
{
    private const int DeepestNesting = 100;

    private readonly List<Token> tokens;
    private readonly ColumnNames names;
    private int next;

    private WhereParser(string text, ColumnNames names) => (tokens, this.names) = (WhereTokens.Of(text), names);

    private Token Next => tokens[next];

    public static Condition Parse(string text, ColumnNames names)
    {
        var parser = new WhereParser(text, names);
        Condition condition = parser.Disjunction(0);
        return parser.Next.Kind == TokenKind.End ? condition : throw parser.Expected("AND, OR or the end");
    }

    private static bool IsName(Token token) => token.Kind is TokenKind.Word or TokenKind.QuotedName;

    private static Relation Mirrored(Relation relation) => relation switch
    {
        Relation.Less => Relation.Greater,
        Relation.LessOrEqual => Relation.GreaterOrEqual,
        Relation.Greater => Relation.Less,
        Relation.GreaterOrEqual => Relation.LessOrEqual,
        _ => relation,
    };

    private Condition Disjunction(int depth)
    {
        List<Condition> parts = [Conjunction(depth)];
        while (Take("OR"))
            parts.Add(Conjunction(depth));
        return parts.Count == 1 ? parts[0] : new AnyOf(parts);
    }

    private Condition Conjunction(int depth)
    {
        List<Condition> parts = [Term(depth)];
        while (Take("AND"))
            parts.Add(Term(depth));
        return parts.Count == 1 ? parts[0] : new AllOf(parts);
    }

    private Condition Term(int depth)
    {
        if (depth > DeepestNesting)
            throw Next.Error($"the condition is nested more than {DeepestNesting} deep.");
        if (Take("NOT"))
            return new Negation(Term(depth + 1));
        if (!Take("("))
            return Predicate();
        Condition inner = Disjunction(depth + 1);
        Expect(")");
        return inner;
    }

    private Condition Predicate()
    {
        Token left = Operand();
        if (TakeRelation() is { } relation)
            return Compare(left, relation, Operand());

        bool negated;
        Condition test;
        if (Take("IS"))
        {
            negated = Take("NOT");
            Expect("NULL");
            test = new IsMissing(Column(left));
        }
        else
        {
            negated = Take("NOT");
            test = Take("IN") ? List(Column(left)) : Take("BETWEEN") ? Range(left) : negated ? throw Expected("IN or BETWEEN") : Flag(left);
        }

        return negated ? new Negation(test) : test;
    }

    private Condition Flag(Token name)
    {
        bool ends = Next.Kind == TokenKind.End || Next.Is(")") || Next.Is("AND") || Next.Is("OR");
        return ends && Column(name).Source.Type is SourceType.Boolean or SourceType.Untyped
            ? Compare(name, Relation.Equal, name with { Kind = TokenKind.Boolean, Text = "true" })
            : throw Expected("=, <>, <, <=, >, >=, IN, BETWEEN or IS NULL", " A name with spaces goes in double quotes.");
    }

    private AllOf Range(Token tested)
    {
        Condition low = Compare(tested, Relation.GreaterOrEqual, Operand());
        Expect("AND");
        return new AllOf([low, Compare(tested, Relation.LessOrEqual, Operand())]);
    }

    private Condition List(NamedColumn column)
    {
        Expect("(");
        var values = new List<Token>();
        do
        {
            values.Add(Operand());
            if (IsName(values[^1]))
                throw values[^1].Error($"IN takes values, and text goes in single quotes: {Excerpt.Of(values[^1].Text)}.");
        }
        while (Take(","));
        Expect(")");
        return WhereTyping.Among(column, values);
    }

    private Condition Compare(Token left, Relation relation, Token right)
    {
        if (!IsName(left) && IsName(right))
            return Compare(right, Mirrored(relation), left);
        NamedColumn column = Column(left);
        if (!IsName(right))
            return WhereTyping.Compare(column, relation, right);
        return names.TryFind(right.Text) is null
            ? throw right.Error($"there is no column {Excerpt.Of(right.Text)}. If it is text, put it in single quotes.")
            : WhereTyping.Compare(column, relation, Column(right), right);
    }

    private NamedColumn Column(Token token)
    {
        if (!IsName(token))
        {
            throw token.Error(
                $"{Excerpt.Of(token.Text)} is a value, and a column is needed. A column's name goes in double quotes or backticks.");
        }

        NamedColumn column = names.Find(token.Text, "--where");
        return column.Source.Type != SourceType.Unsupported
            ? column
            : throw token.Error($"column '{column.Name}' holds {column.Source.Description}, which cannot be compared.");
    }

    private Token Operand()
    {
        if (Next.Kind is TokenKind.End or TokenKind.Symbol)
            throw Expected("a column or a value");
        Token token = tokens[next++];
        if (token.Is("NULL"))
            throw token.Error("nothing equals NULL, or differs from it. Write IS NULL or IS NOT NULL.");
        if (!(token.Is("DATE") || token.Is("TIMESTAMP")) || Next.Kind != TokenKind.Text)
            return token;
        token = tokens[next++];
        return TimeText.TryParseIso(token.Text, out _)
            ? token with { Kind = TokenKind.Time }
            : throw token.Error($"{Excerpt.Of(token.Text)} is not a date such as '2026-12-01' or '2026-12-01 14:30:00'.");
    }

    private Relation? TakeRelation() =>
        Take("=") || Take("==") ? Relation.Equal
        : Take("<>") || Take("!=") ? Relation.NotEqual
        : Take("<") ? Relation.Less
        : Take("<=") ? Relation.LessOrEqual
        : Take(">") ? Relation.Greater
        : Take(">=") ? Relation.GreaterOrEqual
        : null;

    private bool Take(string text)
    {
        bool found = Next.Is(text);
        next += found ? 1 : 0;
        return found;
    }

    private void Expect(string text)
    {
        if (!Take(text))
            throw Expected(text);
    }

    private InputException Expected(string what, string advice = "") =>
        Next.Error(Next.Kind == TokenKind.End ? $"expected {what}." : $"expected {what}, but found {Excerpt.Of(Next.Text)}.{advice}");
}
