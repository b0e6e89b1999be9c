namespace MultiFit.Tables.Grammar;

/// <summary>One way to read a condition: its tree, and the tokens that it was made from.</summary>
internal sealed class Reading(IReadOnlyList<Token> tokens)
{
    private readonly Lazy<Clause> tree = new(() => WhereParser.Parse(tokens));

    public IEnumerable<string> Names => tokens.Where(token => token.IsName).Select(token => token.Text);

    /// <exception cref="InputException">The tokens are no condition.</exception>
    public Clause Tree => tree.Value;

    public bool IsCondition
    {
        get
        {
            try
            {
                return Tree is not null;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }
}

/// <summary>
/// A request's --where condition. It is parsed once, when first needed, and then bound to each schema that it meets. A bare word
/// such as mg/dL is a name in a table that has such a column and arithmetic in any other, so there can be two readings.
/// </summary>
internal sealed record WhereText(string Text)
{
    private readonly Lazy<Readings> readings = new(() => Read(Text));

    /// <summary>Every bare word is a name.</summary>
    public Reading Whole => readings.Value.Whole;

    /// <summary>Each of <see cref="JoinedNames"/> is taken apart. Null if there are none.</summary>
    public Reading? Apart => readings.Value.Apart;

    /// <summary>The bare words that could also be several tokens.</summary>
    public IReadOnlyList<string> JoinedNames => readings.Value.JoinedNames;

    /// <summary>The readings that are conditions; or else one whose tree names the mistake.</summary>
    public IReadOnlyList<Reading> Candidates
    {
        get
        {
            Reading[] sensible = [.. new[] { Whole, Apart }.OfType<Reading>().Where(reading => reading.IsCondition)];
            return sensible.Length > 0 ? sensible : [Apart ?? Whole];
        }
    }

    /// <summary>What FROM_FILE says that a file's path must end in.</summary>
    public IEnumerable<string> FileNames =>
        Candidates[0].Tree.Conjuncts().OfType<Clause.FromFile>().Select(file => file.Name.Text);

    public bool NamesFiles => FileNames.Any();

    public bool Equals(WhereText? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;

    private static Readings Read(string text)
    {
        List<Token> whole = WhereTokens.Of(text), apart = [];
        var joined = new List<string>();
        foreach (Token token in whole)
        {
            bool isPlain = token.Kind != TokenKind.Word || token.Text.All(char.IsAsciiLetterOrDigit);
            List<Token> pieces = isPlain ? [token] : [.. JoinedWords.Split(token)];
            if (pieces is not [var only] || only != token)
                joined.Add(token.Text);
            apart.AddRange(pieces);
        }

        return new(new Reading(whole), joined.Count > 0 ? new Reading(apart) : null, joined);
    }

    private sealed record Readings(Reading Whole, Reading? Apart, IReadOnlyList<string> JoinedNames);
}
