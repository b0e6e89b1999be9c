using MultiFit.Tables.Columns;
using MultiFit.Tables.Grammar;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>Finds a condition's columns in one schema, and checks that each can be used as it is.</summary>
internal sealed class WhereBinder(ColumnNames names)
{
    /// <summary>The condition on the rows, if any. FROM_FILE is left to <see cref="PartitionPruning"/>.</summary>
    public Condition? Bind(WhereText where)
    {
        if (where.Apart is null || where.JoinedNames.Any(name => names.TryFind(name) is not null))
            return Bind(where.Whole);
        try
        {
            return Bind(where.Apart);
        }
        catch (InputException) when (where.Whole.IsCondition)
        {
            // A mistyped name is likelier than mistaken arithmetic, and this says which is meant.
            return Bind(where.Whole);
        }
    }

    public Condition? Bind(Reading reading)
    {
        Condition[] parts = [.. reading.Tree.Conjuncts().Where(part => part is not Clause.FromFile).Select(Bind)];
        return parts.Length > 1 ? new AllOf(parts) : parts.FirstOrDefault();
    }

    private static Relation Mirrored(Relation relation) => relation switch
    {
        Relation.Less => Relation.Greater,
        Relation.LessOrEqual => Relation.GreaterOrEqual,
        Relation.Greater => Relation.Less,
        Relation.GreaterOrEqual => Relation.LessOrEqual,
        _ => relation,
    };

    private static T WithColumn<T>(T test, Term place)
        where T : Condition =>
        test.Uses().Any() ? test : throw place.Token.Error("a test needs a column, and this has only values.");

    private Condition Bind(Clause clause) => clause switch
    {
        Clause.And all => new AllOf([.. all.Parts.Select(Bind)]),
        Clause.Or any => new AnyOf([.. any.Parts.Select(Bind)]),
        Clause.Not not => new Negation(Bind(not.Inner)),
        Clause.Compare test => Compare(test.Left, test.Relation, test.Right),
        Clause.In { Tested: Term.Plain } test => WhereTyping.Among(Column(test.Tested.Token), test.Values),
        Clause.In test => EqualsAny(test.Tested, test.Values),
        Clause.IsNull { Tested: Term.Plain } test => new IsMissing(Column(test.Tested.Token)),
        Clause.IsNull test => WithColumn(new QuantityIsMissing(QuantityOf(test.Tested)), test.Tested),
        Clause.Flag flag => Flag(flag),
        Clause.Inside gate => Inside(gate),
        Clause.FromFile file => throw file.Name.Error("FROM_FILE can only be joined to the rest by AND, not by OR or NOT."),
        _ => throw new InvalidOperationException($"Unknown clause {clause.GetType().Name}."),
    };

    private Condition Flag(Clause.Flag flag) => Column(flag.Name).Source.Type is SourceType.Boolean or SourceType.Untyped
        ? Compare(flag.Name, Relation.Equal, flag.Name with { Kind = TokenKind.Boolean, Text = "true" })
        : throw WhereParser.ExpectedTest(flag.Next);

    private AnyOf EqualsAny(Term tested, IEnumerable<Token> values) =>
        new([.. values.Select(value => Compare(tested, Relation.Equal, new Term.Plain(value)))]);

    private InPolygon Inside(Clause.Inside gate)
    {
        Quantity x = Axis(gate.X), y = Axis(gate.Y);
        static double On(Quantity axis, double value) =>
            axis is Quantity.OfColumn own ? WhereTyping.AsStored(own.Column.Source.Type, value) : value;
        return new(x, y, new Polygon([.. gate.Vertices.Select(vertex => new Vertex(On(x, vertex.X), On(y, vertex.Y)))]));
    }

    private Quantity Axis(Term term)
    {
        Quantity axis = QuantityOf(term);
        return axis.Columns().Any() ? axis : throw term.Token.Error("INSIDE takes two columns first, and then the corners.");
    }

    private Condition Compare(Term left, Relation relation, Term right) => left is Term.Plain && right is Term.Plain
        ? Compare(left.Token, relation, right.Token)
        : WithColumn(new QuantityComparison(QuantityOf(left), relation, QuantityOf(right)), left);

    private Condition Compare(Token left, Relation relation, Token right)
    {
        if (!left.IsName && right.IsName)
            return Compare(right, Mirrored(relation), left);
        NamedColumn column = Column(left);
        if (!right.IsName)
            return WhereTyping.Compare(column, relation, right);
        if (names.TryFind(right.Text) is not null)
            return WhereTyping.Compare(column, relation, Column(right), right);
        string advice = SpacingAdvice(right) ?? "If it is text, put it in single quotes.";
        throw right.Error($"there is no column {Excerpt.Of(right.Text)}. {advice}");
    }

    private Quantity QuantityOf(Term term)
    {
        Token token = term.Token;
        if (term is Term.Binary binary)
            return new Quantity.Operation(QuantityOf(binary.Left), token.Text[0], QuantityOf(binary.Right));
        if (token.Kind == TokenKind.Number && NumberText.TryParse(token.Text, '.', out double value))
            return new Quantity.Constant(value + 0.0);
        if (!token.IsName)
            throw token.Error($"arithmetic and INSIDE take numbers, and {Excerpt.Of(token.Text)} is none.");
        NamedColumn column = Column(token);
        return column.Source.IsNumeric || column.Source.Type == SourceType.Untyped
            ? new Quantity.OfColumn(column)
            : throw token.Error($"arithmetic and INSIDE take numbers, and '{column.Name}' holds {column.Source.Description}.");
    }

    private NamedColumn Column(Token token)
    {
        if (!token.IsName)
        {
            throw token.Error(
                $"{Excerpt.Of(token.Text)} is a value, and a column is needed. A name goes in double quotes or backticks.");
        }

        if (names.TryFind(token.Text) is null && SpacingAdvice(token) is { } advice)
            throw token.Error($"there is no column {Excerpt.Of(token.Text)}. {advice}");
        NamedColumn column = names.Find(token.Text, "--where");
        return column.Source.Type != SourceType.Unsupported
            ? column
            : throw token.Error($"column '{column.Name}' holds {column.Source.Description}, which cannot be compared.");
    }

    // For a bare word such as a-b, whose pieces are columns and numbers.
    private string? SpacingAdvice(Token word)
    {
        string[] pieces = word.Text.Split(['+', '-', '*', '/']);
        bool IsColumn(string piece) => names.TryFind(piece) is not null;
        bool IsOperand(string piece) => IsColumn(piece) || NumberText.TryParse(piece, '.', out _);
        return word.Kind == TokenKind.Word && Array.Exists(pieces, IsColumn) && Array.TrueForAll(pieces, IsOperand)
            ? "For arithmetic, put spaces around each sign, as in a - b."
            : null;
    }
}
