using System.Text.RegularExpressions;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Grammar;

/// <summary>
/// The second reading of a bare word that is no column's name: mg/dL as a quotient, age≥65 as a test, and 14:30 as a time of
/// day. A hyphen within a word never parts it, so FSC-H/FSC-A is two names.
/// </summary>
internal static partial class JoinedWords
{
    /// <summary>The tokens that a bare word is made of. For most that is the word itself.</summary>
    public static IEnumerable<Token> Split(Token word)
    {
        // Both signs are one character, so positions hold.
        string text = word.Text.Replace('−', '-');
        foreach (Match side in SidesAndRelations().Matches(text))
        {
            int position = word.Position + side.Index;
            Token whole = TokenOf(side.Value, position);
            if (whole.Kind != TokenKind.Word || DateWithSlashes().IsMatch(side.Value))
            {
                yield return whole;
                continue;
            }

            foreach (Match piece in OperandsAndSigns().Matches(side.Value))
                yield return TokenOf(piece.Value, position + piece.Index);
        }
    }

    private static Token TokenOf(string text, int position)
    {
        if (text.Contains(':') && TimeText.TryParseClock(text, out _))
            return new(TokenKind.Text, text, position);
        return WhereTokens.OfWord(text is "∞" or "-∞" ? text.Replace("∞", "inf", StringComparison.Ordinal) : text, position);
    }

    [GeneratedRegex("[≤≥≠]|[^≤≥≠]+")]
    private static partial Regex SidesAndRelations();

    // Nobody means 2026/12/01 as a quotient.
    [GeneratedRegex("^[0-9]+/[0-9]+/[0-9]+$")]
    private static partial Regex DateWithSlashes();

    [GeneratedRegex("""
        [-+*/]                                        # a sign
        | [0-9.]+ ([eE][-+]?[0-9]+)? (?=[+*/]|-?$)    # a number, whose exponent may have a sign of its own
        | [^+*/]*[^-+*/]                              # a name, which may hold hyphens but ends in none
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex OperandsAndSigns();
}
