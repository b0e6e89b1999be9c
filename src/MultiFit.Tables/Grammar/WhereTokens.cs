using System.Text;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Grammar;

internal enum TokenKind
{
    Word,
    QuotedName,
    Text,

    /// <summary>TEXT '…': text that a text file's column is compared with as such, even if it looks like a date.</summary>
    ExactText,
    Number,
    Time,
    Boolean,
    Symbol,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, int Position)
{
    /// <summary>Whether this is the given keyword or symbol.</summary>
    public bool Is(string text) =>
        Kind is TokenKind.Word or TokenKind.Symbol && Text.Equals(text, StringComparison.OrdinalIgnoreCase);

    public bool IsName => Kind is TokenKind.Word or TokenKind.QuotedName;

    /// <summary>Whether this begins where a bare token ends.</summary>
    public bool Touches(Token before) => Position == before.Position + before.Text.Length;

    public InputException Error(string problem) =>
        new($"--where, {(Kind == TokenKind.End ? "at the end" : $"at character {Position + 1}")}: {problem}");
}

/// <summary>
/// Cuts a --where condition into tokens. A bare word runs to the next space, quote or symbol, so FSC-A is one and 2026-12-01 is
/// another. The signs of arithmetic and ≤, ≥ and ≠ are words too, as a name may hold them: see <see cref="JoinedWords"/>.
/// </summary>
internal static class WhereTokens
{
    private const string SymbolCharacters = "<>=!(),";
    private const string Quotes = "'\"`";

    public static List<Token> Of(string text)
    {
        var tokens = new List<Token>();
        for (int at = 0; at < text.Length;)
        {
            if (char.IsWhiteSpace(text[at]))
                at++;
            else if (Quotes.Contains(text[at]))
                tokens.Add(Quoted(text, ref at));
            else if (SymbolCharacters.Contains(text[at]))
                tokens.Add(Symbol(text, ref at));
            else
                tokens.Add(Bare(text, ref at));
        }

        tokens.Add(new(TokenKind.End, "", text.Length));
        return tokens;
    }

    /// <summary>A bare word, as what it spells.</summary>
    public static Token OfWord(string word, int position)
    {
        TokenKind kind = NumberText.TryParse(word, '.', out _) ? TokenKind.Number
            : TimeText.TryParseIso(word, out _) ? TokenKind.Time
            : word.ToUpperInvariant() is "TRUE" or "FALSE" ? TokenKind.Boolean
            : TokenKind.Word;
        return new(kind, word, position);
    }

    private static Token Quoted(string text, ref int at)
    {
        char quote = text[at];
        var token = new Token(quote == '\'' ? TokenKind.Text : TokenKind.QuotedName, "", at);
        var content = new StringBuilder();
        for (at++; at < text.Length; at++)
        {
            if (text[at] == quote)
            {
                at++;
                bool isDoubled = at < text.Length && text[at] == quote;
                if (!isDoubled)
                    return token with { Text = content.ToString() };
            }

            content.Append(text[at]);
        }

        throw token.Error($"this {quote} is never closed. Write it twice to put it inside quotes.");
    }

    private static Token Symbol(string text, ref int at)
    {
        int length = text.AsSpan(at, Math.Min(2, text.Length - at)) is "<=" or ">=" or "<>" or "!=" or "==" ? 2 : 1;
        at += length;
        return new(TokenKind.Symbol, text.Substring(at - length, length), at - length);
    }

    private static Token Bare(string text, ref int at)
    {
        static bool EndsWord(char next) => char.IsWhiteSpace(next) || SymbolCharacters.Contains(next) || Quotes.Contains(next);
        int start = at;
        while (at < text.Length && !EndsWord(text[at]))
            at++;
        Token token = OfWord(text[start..at], start);
        return token.Text is "&&" or "||" or "&" or "|"
            ? throw token.Error($"write AND or OR in place of {Excerpt.Of(token.Text)}.")
            : token;
    }
}
