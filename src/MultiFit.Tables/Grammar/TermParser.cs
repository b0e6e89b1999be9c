using System.Text.RegularExpressions;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Grammar;

/// <summary>Reads names, values and arithmetic. * and / bind tighter than + and -, and each goes from left to right.</summary>
/// <param name="cursor">Where to read.</param>
/// <param name="isPrinted">Whether the condition has ≤ or ≥, as one copied from a result has. Then 2,401 is whole.</param>
internal sealed partial class TermParser(TokenCursor cursor, bool isPrinted)
{
    private static readonly string[] WordsAfterAName = ["AND", "OR", "NOT", "IS", "IN", "BETWEEN", "≤", "≥", "≠"];

    /// <summary>Whether commas part a list's items here, and so are in no number.</summary>
    public bool InList { get; set; }

    /// <summary>Whether the token would carry on a term that has just ended.</summary>
    public static bool Continues(Token token) => IsAdding(token) || IsMultiplying(token) || IsSignedNumber(token);

    public Term Sum(int depth)
    {
        Term sum = Product(depth);
        while (IsAdding(cursor.Next) || IsSignedNumber(cursor.Next))
        {
            // In "a -1" the sign is the number's own, so the number is added.
            Token sign = IsAdding(cursor.Next) ? cursor.Take() : cursor.Next with { Kind = TokenKind.Word, Text = "+" };
            sum = new Term.Binary(sum, sign, Product(++depth));
        }

        return sum;
    }

    /// <summary>A name or a value.</summary>
    public Token Operand()
    {
        if (cursor.Next.Kind is TokenKind.End or TokenKind.Symbol)
            throw cursor.Expected("a column or a value");
        Token token = cursor.Take();
        if (token.Is("NULL"))
            throw token.Error("nothing equals NULL, or differs from it. Write IS NULL or IS NOT NULL.");
        if (token.Kind == TokenKind.Number && !InList)
            return WithThousands(token);
        if (token.Kind == TokenKind.Time)
            return WithTimeOfDay(token);
        if (cursor.Next.Kind != TokenKind.Text)
            return token;
        if (token.Is("TEXT"))
            return cursor.Take() with { Kind = TokenKind.ExactText };
        return token.Is("DATE") || token.Is("TIMESTAMP") ? AsTime(cursor.Take()) : token;
    }

    private static bool IsAdding(Token token) => token.Is("+") || token.Is("-");

    private static bool IsMultiplying(Token token) => token.Is("*") || token.Is("/");

    private static bool IsSignedNumber(Token token) => token is { Kind: TokenKind.Number, Text: ['+' or '-', ..] };

    private static Token AsTime(Token text) => TimeText.TryParseIso(text.Text, out _)
        ? text with { Kind = TokenKind.Time }
        : throw text.Error($"{Excerpt.Of(text.Text)} is not a date such as '2026-12-01' or '2026-12-01 14:30:00'.");

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+([.][0-9]+)?$")]
    private static partial Regex Grouped();

    private Term Product(int depth)
    {
        Term product = Factor(depth);
        while (IsMultiplying(cursor.Next))
            product = new Term.Binary(product, cursor.Take(), Factor(++depth));
        return product;
    }

    private Term Factor(int depth)
    {
        cursor.RequireShallow(depth);
        if (cursor.Next.Is("-") && StartsFactor(cursor.Ahead(1)))
        {
            Token minus = cursor.Take();
            if (cursor.Next.Kind == TokenKind.Number && !IsSignedNumber(cursor.Next))
                return new Term.Plain(minus with { Kind = TokenKind.Number, Text = $"-{Operand().Text}" });
            var zero = new Term.Plain(minus with { Kind = TokenKind.Number, Text = "0" });
            return new Term.Binary(zero, minus, Factor(depth + 1));
        }

        if (!cursor.Take("("))
            return new Term.Plain(Operand());
        Term inner = Sum(depth + 1);
        cursor.Expect(")");
        return inner;
    }

    // Before anything else, a hyphen is the name of a column.
    private static bool StartsFactor(Token token) =>
        token.Is("(") || (token.Kind is not (TokenKind.End or TokenKind.Symbol) && !Array.Exists(WordsAfterAName, token.Is));

    private Token WithTimeOfDay(Token date)
    {
        string whole = $"{date.Text} {cursor.Next.Text}";
        bool mayBeTime = cursor.Next is { Kind: TokenKind.Word or TokenKind.Text, Text: [>= '0' and <= '9', ..] };
        if (!mayBeTime || !TimeText.TryParseIso(whole, out _))
            return date;
        cursor.Take();
        return date with { Text = whole };
    }

    private Token WithThousands(Token first)
    {
        Token number = first;
        while (cursor.Next.Is(",") && cursor.Ahead(1) is { Kind: TokenKind.Number } group && group.Touches(cursor.Next))
        {
            cursor.Expect(",");
            number = number with { Text = $"{number.Text},{cursor.Take().Text}" };
        }

        if (number == first)
            return first;
        string digits = number.Text.Replace(",", "", StringComparison.Ordinal), fraction = number.Text.Replace(',', '.');
        bool mayBeFraction = NumberText.TryParse(fraction, '.', out _);
        if (!Grouped().IsMatch(number.Text))
            throw first.Error($"{Excerpt.Of(number.Text)} is not a number. Write fractions with a point, as in 1.5.");
        return mayBeFraction && !isPrinted
            ? throw first.Error($"{Excerpt.Of(number.Text)} could be a fraction or thousands. Write {fraction} or {digits}.")
            : number with { Text = digits };
    }
}
