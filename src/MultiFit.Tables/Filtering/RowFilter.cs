using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>Applies a condition to a block. Truth is a number, so that AND is the least of its parts and OR the greatest.</summary>
internal sealed class RowFilter(RowBlock block)
{
    public const byte False = 0, Unknown = 1, True = 2;

    private readonly Dictionary<(int Column, ColumnKind Kind), Numbers> numbers = [];

    /// <summary>For each row, whether the condition is true of it.</summary>
    public bool[] Keep(Condition condition) => Array.ConvertAll(Evaluate(condition), truth => truth == True);

    public byte[] Evaluate(Condition condition) => condition switch
    {
        AllOf all => Fold(all.Parts, Math.Min),
        AnyOf any => Fold(any.Parts, Math.Max),
        Negation negation => Array.ConvertAll(Evaluate(negation.Inner), truth => (byte)(True - truth)),
        IsMissing { Column.Source.Type: SourceType.Untyped or SourceType.Text } test =>
            Array.ConvertAll(Texts(test.Column, _ => false), OfUnknown),
        IsMissing test => Array.ConvertAll(Read(test.Column, Domain.Number).Values, value => Of(double.IsNaN(value))),
        Comparison { Value.Domain: Domain.Text } test =>
            Texts(test.Column, text => Holds(test.Relation, CategoryOrder.CompareText(text, test.Value.Text))),
        Comparison test => Compare(test),
        InList { Values: [{ Domain: Domain.Text }, ..] } test =>
            Texts(test.Column, test.Values.Select(value => value.Text).ToHashSet().Contains),
        InList test => Among(test),
        ColumnComparison test => test.Domain == Domain.Text ? CompareTexts(test) : CompareNumbers(test),
        _ => throw new InvalidOperationException($"Unknown condition {condition.GetType().Name}."),
    };

    private static byte Of(bool truth) => truth ? True : False;

    private static byte OfUnknown(byte truth) => Of(truth == Unknown);

    private static bool Holds(Relation relation, int order) => relation switch
    {
        Relation.Equal => order == 0,
        Relation.NotEqual => order != 0,
        Relation.Less => order < 0,
        Relation.LessOrEqual => order <= 0,
        Relation.Greater => order > 0,
        _ => order >= 0,
    };

    private static ExactNumber? ExactOf(Literal literal) => literal.Domain switch
    {
        Domain.Exact => ExactNumber.Parse(literal.Text),
        Domain.Time => new ExactNumber(literal.Microseconds, 0),
        _ => null,
    };

    private byte[] Fold(IReadOnlyList<Condition> parts, Func<byte, byte, byte> join)
    {
        byte[] truth = Evaluate(parts[0]);
        foreach (Condition part in parts.Skip(1))
        {
            byte[] other = Evaluate(part);
            for (int row = 0; row < truth.Length; row++)
                truth[row] = join(truth[row], other[row]);
        }

        return truth;
    }

    // Rounding keeps order, so the exact values are needed only where the doubles are equal.
    private byte[] Compare(Comparison test)
    {
        Numbers column = Read(test.Column, test.Value.Domain);
        ExactNumber? exact = ExactOf(test.Value);
        double constant = test.Value.Number;
        int orderOfPlainTie = exact is null ? 0 : ExactNumber.Of(constant).CompareTo(exact.Value);
        byte[] truth = new byte[block.Count];
        for (int row = 0; row < truth.Length; row++)
        {
            double value = column.Values[row];
            int order = value != constant ? (value < constant ? -1 : 1)
                : exact is not null && column.IsFine(row) ? column.Exact(row).CompareTo(exact.Value)
                : orderOfPlainTie;
            truth[row] = double.IsNaN(value) ? Unknown : Of(Holds(test.Relation, order));
        }

        return truth;
    }

    private byte[] Among(InList test)
    {
        Numbers column = Read(test.Column, test.Values[0].Domain);
        HashSet<double> near = [.. test.Values.Select(value => value.Number)];
        HashSet<ExactNumber> exact = [.. test.Values.Select(ExactOf).OfType<ExactNumber>()];
        byte[] truth = new byte[block.Count];
        for (int row = 0; row < truth.Length; row++)
        {
            double value = column.Values[row];
            truth[row] = double.IsNaN(value)
                ? Unknown
                : Of(near.Contains(value) && (exact.Count == 0 || exact.Contains(column.Exact(row))));
        }

        return truth;
    }

    private byte[] CompareNumbers(ColumnComparison test)
    {
        Numbers left = Read(test.Left, test.Domain), right = Read(test.Right, test.Domain);
        byte[] truth = new byte[block.Count];
        for (int row = 0; row < truth.Length; row++)
        {
            double a = left.Values[row], b = right.Values[row];
            bool fine = a == b && test.Domain != Domain.Number && (left.IsFine(row) || right.IsFine(row));
            truth[row] = double.IsNaN(a) || double.IsNaN(b)
                ? Unknown
                : Of(Holds(test.Relation, fine ? left.Exact(row).CompareTo(right.Exact(row)) : a.CompareTo(b)));
        }

        return truth;
    }

    private byte[] CompareTexts(ColumnComparison test)
    {
        var labels = new LabelSet();
        int[] left = Codes(test.Left, labels), right = Codes(test.Right, labels);
        return [.. left.Zip(right, (a, b) =>
            a < 0 || b < 0 ? Unknown : Of(Holds(test.Relation, CategoryOrder.CompareText(labels.Labels[a], labels.Labels[b]))))];
    }

    private byte[] Texts(NamedColumn column, Func<string, bool> test)
    {
        var labels = new LabelSet();
        int[] codes = Codes(column, labels);
        byte[] ofLabel = [.. labels.Labels.Select(label => Of(test(label)))];
        return Array.ConvertAll(codes, code => code < 0 ? Unknown : ofLabel[code]);
    }

    private int[] Codes(NamedColumn column, LabelSet labels)
    {
        int[] codes = new int[block.Count];
        block.Column(column.Index).ReadLabels(codes, null, labels);
        return codes;
    }

    private Numbers Read(NamedColumn column, Domain domain)
    {
        ColumnKind kind = domain == Domain.Time ? ColumnKind.Timestamp : domain == Domain.Boolean ? ColumnKind.Boolean : ColumnKind.Number;
        if (!numbers.TryGetValue((column.Index, kind), out Numbers? read))
        {
            double[] values = GC.AllocateUninitializedArray<double>(block.Count);
            numbers[(column.Index, kind)] = read = new(values, block.Column(column.Index).ReadNumbers(values, null, kind).Exact);
        }

        return read;
    }

    private sealed record Numbers(double[] Values, ExactNumber[]? Fine)
    {
        public bool IsFine(int row) => Fine is not null && Fine[row] != default;

        public ExactNumber Exact(int row) => IsFine(row) ? Fine![row] : ExactNumber.Of(Values[row]);
    }
}
