using System.Text;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

internal enum TokenKind
{
    Word,
    QuotedName,
    Text,
    Number,
    Time,
    Boolean,
    Symbol,
    End,
}

internal sealed record Token(TokenKind Kind, string Text, int Position)
{
    /// <summary>Whether this is the given keyword or symbol.</summary>
    public bool Is(string text) => Kind is TokenKind.Word or TokenKind.Symbol && Text.Equals(text, StringComparison.OrdinalIgnoreCase);

    public InputException Error(string problem) =>
        new($"--where, {(Kind == TokenKind.End ? "at the end" : $"at character {Position + 1}")}: {problem}");
}

/// <summary>Cuts a --where condition into tokens.</summary>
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
            else
            {
                tokens.Add(Quotes.Contains(text[at])
                    ? Quoted(text, ref at)
                    : SymbolCharacters.Contains(text[at]) ? Symbol(text, ref at) : Bare(text, ref at));
            }
        }

        tokens.Add(new(TokenKind.End, "", text.Length));
        return tokens;
    }

    private static Token Quoted(string text, ref int at)
    {
        char quote = text[at];
        var token = new Token(quote == '\'' ? TokenKind.Text : TokenKind.QuotedName, "", at);
        var content = new StringBuilder();
        for (at++; at < text.Length; at++)
        {
            if (text[at] == quote && (++at == text.Length || text[at] != quote))
                return token with { Text = content.ToString() };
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

    // There is no arithmetic, so FSC-A is a name and 2026-12-01 is a date.
    private static Token Bare(string text, ref int at)
    {
        int start = at;
        while (at < text.Length && !char.IsWhiteSpace(text[at]) && !SymbolCharacters.Contains(text[at]) && !Quotes.Contains(text[at]))
            at++;
        string word = text[start..at];
        TokenKind kind = NumberText.TryParse(word, '.', out _) ? TokenKind.Number
            : TimeText.TryParseIso(word, out _) ? TokenKind.Time
            : word.ToUpperInvariant() is "TRUE" or "FALSE" ? TokenKind.Boolean
            : TokenKind.Word;
        var token = new Token(kind, word, start);
        return word is "&&" or "||" or "&" or "|" ? throw token.Error($"write AND or OR in place of {Excerpt.Of(word)}.") : token;
    }
}
