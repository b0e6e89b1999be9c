using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Grammar;
using MultiFit.Tables.Values;

namespace MultiFit.Tables.Filtering;

/// <summary>Applies a condition to a block. Truth is a number: AND is the least of its parts and OR the greatest.</summary>
internal sealed class RowFilter(RowBlock block)
{
    public const byte False = 0, Unknown = 1, True = 2;

    private readonly Dictionary<(int Column, ColumnKind Kind), Numbers> numbers = [];

    // The rows that the conditions so far have kept.
    private bool[]? kept;

    /// <summary>For each row, whether the condition is true of it.</summary>
    public bool[] Keep(Condition condition)
    {
        foreach (Condition part in condition.Conjuncts())
        {
            byte[] truth = Evaluate(part);
            bool[] still = new bool[truth.Length];
            for (int row = 0; row < still.Length; row++)
                still[row] = truth[row] == True && (kept is null || kept[row]);
            kept = still;
        }

        return kept!;
    }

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
        QuantityComparison test => OfBoth(test.Left, test.Right, (a, b) => Holds(test.Relation, a.CompareTo(b))),
        QuantityIsMissing test => Array.ConvertAll(ValuesOf(test.Tested), value => Of(double.IsNaN(value))),
        InPolygon test => OfBoth(test.X, test.Y, test.Polygon.Contains),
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

    private static double Apply(double a, char sign, double b) => sign switch
    {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        _ => b == 0 ? double.NaN : a / b,
    };

    private double[] ValuesOf(Quantity quantity)
    {
        if (quantity is Quantity.OfColumn own)
            return Read(own.Column, Domain.Number).Values;
        double[] values = GC.AllocateUninitializedArray<double>(block.Count);
        if (quantity is not Quantity.Operation operation)
        {
            Array.Fill(values, ((Quantity.Constant)quantity).Value);
            return values;
        }

        double[] left = ValuesOf(operation.Left), right = ValuesOf(operation.Right);
        for (int row = 0; row < values.Length; row++)
            values[row] = Apply(left[row], operation.Sign, right[row]);
        return values;
    }

    private byte[] OfBoth(Quantity first, Quantity second, Func<double, double, bool> test)
    {
        double[] a = ValuesOf(first), b = ValuesOf(second);
        byte[] truth = new byte[block.Count];
        for (int row = 0; row < truth.Length; row++)
            truth[row] = double.IsNaN(a[row]) || double.IsNaN(b[row]) ? Unknown : Of(test(a[row], b[row]));
        return truth;
    }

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
        ExactNumber? exact = test.Value.Exact;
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
        HashSet<ExactNumber> exact = [.. test.Values.Select(value => value.Exact).OfType<ExactNumber>()];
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
        int Order(int a, int b) => CategoryOrder.CompareText(labels.Labels[a], labels.Labels[b]);
        return [.. left.Zip(right, (a, b) => a < 0 || b < 0 ? Unknown : Of(Holds(test.Relation, Order(a, b))))];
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
        ColumnKind kind = domain switch
        {
            Domain.Time => ColumnKind.Timestamp,
            Domain.Boolean => ColumnKind.Boolean,
            _ => ColumnKind.Number,
        };
        if (!numbers.TryGetValue((column.Index, kind), out Numbers? read))
            numbers[(column.Index, kind)] = read = Read(block.Column(column.Index), kind);
        return read;
    }

    // All rows are tried first, as any of them may show how the column writes its numbers.
    private Numbers Read(Cells cells, ColumnKind kind)
    {
        double[] values = GC.AllocateUninitializedArray<double>(block.Count);
        try
        {
            return new(values, cells.ReadNumbers(values, null, kind).Exact);
        }
        catch (InputException) when (kept is not null)
        {
            // Bad text does no harm in a row that an earlier part of the condition left out.
            Array.Fill(values, double.NaN);
            return new(values, cells.ReadNumbers(values, kept, kind).Exact);
        }
    }

    private sealed record Numbers(double[] Values, ExactNumber[]? Fine)
    {
        public bool IsFine(int row) => Fine is not null && Fine[row] != default;

        public ExactNumber Exact(int row) => IsFine(row) ? Fine![row] : ExactNumber.Of(Values[row]);
    }
}
