namespace MultiFit.Tables.Grammar;

/// <summary>A --where condition as it was written, before any name in it has met a schema.</summary>
internal abstract record Clause
{
    /// <summary>The clauses that must all hold, in the order written.</summary>
    public IEnumerable<Clause> Conjuncts() => this is And all ? all.Parts.SelectMany(part => part.Conjuncts()) : [this];

    public sealed record And(IReadOnlyList<Clause> Parts) : Clause;

    public sealed record Or(IReadOnlyList<Clause> Parts) : Clause;

    public sealed record Not(Clause Inner) : Clause;

    public sealed record Compare(Term Left, Relation Relation, Term Right) : Clause;

    public sealed record In(Term Tested, IReadOnlyList<Token> Values) : Clause;

    public sealed record IsNull(Term Tested) : Clause;

    /// <summary>A boolean column's name alone. <paramref name="Next"/> is where a test would have stood.</summary>
    public sealed record Flag(Token Name, Token Next) : Clause;

    public sealed record Inside(Term X, Term Y, IReadOnlyList<Vertex> Vertices) : Clause;

    /// <summary>The rows of the files whose paths end so.</summary>
    public sealed record FromFile(Token Name) : Clause;
}

/// <summary>One side of a comparison as it was written. <paramref name="Token"/> is its name, its value or its sign.</summary>
internal abstract record Term(Token Token)
{
    public sealed record Plain(Token Token) : Term(Token);

    /// <summary>A sum, difference, product or quotient.</summary>
    public sealed record Binary(Term Left, Token Token, Term Right) : Term(Token);
}

/// <summary>A corner of a polygon.</summary>
internal readonly record struct Vertex(double X, double Y);

internal enum Relation
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}
