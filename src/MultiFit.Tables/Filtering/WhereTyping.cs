using MultiFit.Tables.Columns;
using MultiFit.Tables.Dialects;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>Decides the domain of each comparison: a typed column decides it, and for an untyped one the constant does.</summary>
internal static class WhereTyping
{
    public static Condition Compare(NamedColumn column, Relation relation, Token value) => relation switch
    {
        Relation.Equal => Among(column, [value]),
        Relation.NotEqual => new Negation(Among(column, [value])),
        _ => new Comparison(column, relation, LiteralFor(column, value)),
    };

    public static Condition Among(NamedColumn column, List<Token> values)
    {
        // A list such as ('2026-12-01', 'latest') is one of texts.
        bool allText = values.TrueForAll(value => value.Kind == TokenKind.Text)
            && values.Exists(value => DomainOf(column, value) == Domain.Text);
        Condition[] parts =
        [
            .. values.Select(value => allText ? new Literal(Domain.Text, value.Text) : LiteralFor(column, value))
                .SelectMany(Spellings)
                .Distinct()
                .GroupBy(literal => literal.Domain)
                .Select(same =>
                    same.Count() == 1 ? new Comparison(column, Relation.Equal, same.First()) : (Condition)new InList(column, [.. same])),
        ];
        return parts.Length == 1 ? parts[0] : new AnyOf(parts);
    }

    public static ColumnComparison Compare(NamedColumn left, Relation relation, NamedColumn right, Token place)
    {
        Domain? first = OwnDomain(left.Source), second = OwnDomain(right.Source);
        if (first is not null && second is not null && first != second)
        {
            throw place.Error(
                $"'{left.Name}' holds {left.Source.Description} and '{right.Name}' {right.Source.Description}, which cannot be compared.");
        }

        bool exact = left.Source.Type is SourceType.Integer or SourceType.Decimal
            && right.Source.Type is SourceType.Integer or SourceType.Decimal;
        return new(left, relation, right, exact ? Domain.Exact : first ?? second ?? Domain.Number);
    }

    private static Literal[] Spellings(Literal literal) => literal.Domain == Domain.Text
        ? [literal, literal with { Text = Accents.Compose(literal.Text) }, literal with { Text = Accents.Decompose(literal.Text) }]
        : [literal];

    private static Domain? OwnDomain(SourceColumn column) =>
        column.IsNumeric ? Domain.Number
        : column.IsTime ? Domain.Time
        : column.Type == SourceType.Boolean ? Domain.Boolean
        : column.Type == SourceType.Text ? Domain.Text
        : null;

    private static Domain DomainOf(NamedColumn column, Token value) => OwnDomain(column.Source) ?? value.Kind switch
    {
        TokenKind.Number => Domain.Number,
        TokenKind.Boolean => Domain.Boolean,
        _ => TimeText.TryParseIso(value.Text, out _) ? Domain.Time : Domain.Text,
    };

    private static Literal LiteralFor(NamedColumn column, Token value)
    {
        string text = value.Text;
        Domain domain = DomainOf(column, value);
        return domain switch
        {
            Domain.Text when value.Kind is TokenKind.Text or TokenKind.Time => new(Domain.Text, text),
            Domain.Number when NumberText.TryParse(text, '.', out double number) => NumberFor(column.Source.Type, text, number),
            Domain.Time when TimeText.TryParseIso(text, out Moment moment) =>
                new(Domain.Time, text, moment.Microseconds, moment.Microseconds),
            Domain.Boolean when FieldSyntax.TryParseBoolean(text, out bool truth) => new(Domain.Boolean, text, truth ? 1 : 0),
            Domain.Boolean when text is "0" or "1" => new(Domain.Boolean, text, text == "1" ? 1 : 0),
            _ => throw value.Error($"column '{column.Name}' holds {column.Source.Description}, so compare it with " + domain switch
            {
                Domain.Text => $"text in single quotes: {Excerpt.Of(text)}.",
                Domain.Number => $"a number, not {Excerpt.Of(text)}.",
                Domain.Time => $"a date such as '2026-12-01' or '2026-12-01 14:30:00', not {Excerpt.Of(text)}.",
                _ => $"true or false, not {Excerpt.Of(text)}.",
            }),
        };
    }

    private static Literal NumberFor(SourceType type, string text, double number)
    {
        bool large = Math.Abs(number) >= ExactNumber.FirstUnsafeInteger;
        bool exact = type == SourceType.Decimal || (large && type is SourceType.Integer or SourceType.Untyped);
        if (exact && Math.Abs(number) is 0 or (> 1e-38 and < 1e38))
            return new(Domain.Exact, ExactNumber.Parse(text).ToString(), number);

        // A float column's 0.1 is the float nearest to 0.1, and the user means that one.
        return new(Domain.Number, text, (type == SourceType.Float && float.IsFinite((float)number) ? (float)number : number) + 0.0);
    }
}
