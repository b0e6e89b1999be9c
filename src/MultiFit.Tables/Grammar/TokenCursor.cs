using MultiFit.Tables.Values;

namespace MultiFit.Tables.Grammar;

/// <summary>A parser's place among a condition's tokens, the last of which is the end.</summary>
internal sealed class TokenCursor(IReadOnlyList<Token> tokens)
{
    public const int DeepestNesting = 100;

    private int next;

    public Token Next => tokens[next];

    public Token Ahead(int steps) => tokens[Math.Min(next + steps, tokens.Count - 1)];

    public Token Take() => tokens[next++];

    /// <summary>Passes the given keyword or symbol, if it is next.</summary>
    public bool Take(string text)
    {
        bool found = Next.Is(text);
        next += found ? 1 : 0;
        return found;
    }

    public void Expect(string text)
    {
        if (!Take(text))
            throw Expected(text);
    }

    /// <summary>What follows the bracket that closes the one that is next.</summary>
    public Token AfterBrackets()
    {
        int steps = 1;
        for (int open = 1; open > 0 && Ahead(steps).Kind != TokenKind.End; steps++)
            open += Ahead(steps).Is("(") ? 1 : Ahead(steps).Is(")") ? -1 : 0;
        return Ahead(steps);
    }

    /// <summary>Every engine walks a condition by recursion, so its depth is bounded.</summary>
    public void RequireShallow(int depth)
    {
        if (depth > DeepestNesting)
            throw Next.Error($"the condition is nested more than {DeepestNesting} deep.");
    }

    public InputException Expected(string what) => Expected(Next, what, "");

    public static InputException Expected(Token found, string what, string advice) => found.Error(
        found.Kind == TokenKind.End ? $"expected {what}." : $"expected {what}, but found {Excerpt.Of(found.Text)}.{advice}");
}
