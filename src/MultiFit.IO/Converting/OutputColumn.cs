using MultiFit.IO.Surveying;
using MultiFit.Tables.Blocks;
using MultiFit.Tables.Columns;
using MultiFit.Tables.Values;
using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace MultiFit.IO.Converting;

/// <summary>A column of the Parquet that convert writes, which gathers the values of one row group at a time.</summary>
internal abstract class OutputColumn(DataField field)
{
    private const int MostDigits = 38;

    public DataField Field { get; } = field;

    /// <summary>A column of the narrowest type that changes no value.</summary>
    public static OutputColumn For(string name, ColumnProfile profile)
    {
        double largest = Math.Max(Math.Abs(profile.Least), Math.Abs(profile.Greatest));
        return profile.Type switch
        {
            _ when profile.HasLeadingZeros && profile.Type == SourceType.Integer => new TextColumn(name),

            // Spark refuses a file that has a column of times of day.
            SourceType.Text or SourceType.Time => new TextColumn(name),
            SourceType.Boolean => new ValueColumn<bool>(new DataField<bool?>(name), (value, _) => value != 0),
            SourceType.Float => new ValueColumn<float>(new DataField<float?>(name), (value, _) => (float)value),
            SourceType.Date => Times(new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true)),
            SourceType.Timestamp =>
                Times(new DateTimeDataField(name, DateTimeFormat.Timestamp, true, DateTimeTimeUnit.Micros, isNullable: true)),
            SourceType.Integer when largest < long.MaxValue || profile.Present == 0 =>
                new ValueColumn<long>(new DataField<long?>(name), Whole),
            _ when profile.IsFine => Decimals(name, largest),
            _ => new ValueColumn<double>(new DataField<double?>(name), (value, _) => value),
        };

        static long Whole(double value, ExactNumber exact) => exact == default ? (long)value : (long)exact.Unscaled(0)!.Value;

        ValueColumn<DateTime> Times(DataField field) => new(field, Instant);

        DateTime Instant(double microseconds, ExactNumber exact)
        {
            const double StartOfYear1 = -62135596800e6, StartOfYear10000 = 253402300800e6;
            if (microseconds is not (>= StartOfYear1 and < StartOfYear10000))
                throw new InputException($"Column '{name}' holds a time outside the years 1 to 9999, which cannot be converted.");
            long whole = exact == default ? (long)microseconds : (long)Math.Floor((decimal)exact.Unscaled(3)!.Value / 1000);
            return DateTime.UnixEpoch.AddTicks(whole * TimeSpan.TicksPerMicrosecond);
        }
    }

    /// <summary>Adds a block's values; nulls if its file lacks the column.</summary>
    public abstract void Add(Cells? cells, int count);

    public abstract Task FlushAsync(ParquetRowGroupWriter group);

    private static ValueColumn<BigDecimal> Decimals(string name, double largest)
    {
        int scale = largest < 1e36 ? MostDigits - 2 - (int)Math.Log10(Math.Max(1, largest)) : throw TooFine();
        var field = new DecimalDataField(
            name, MostDigits, scale, forceByteArrayEncoding: true, isNullable: true, clrType: typeof(BigDecimal));
        return new(field, (value, exact) =>
        {
            ExactNumber number = exact == default ? ExactNumber.Of(value) : exact;
            return new BigDecimal(number.Unscaled(scale) ?? throw TooFine(), MostDigits, scale);
        });

        InputException TooFine() => new($"Column '{name}' has numbers too fine for a double "
            + $"and too far apart for a decimal of {MostDigits} digits. Round them first.");
    }

    private sealed class ValueColumn<T>(DataField field, Func<double, ExactNumber, T> convert) : OutputColumn(field)
        where T : struct
    {
        private T?[] values = [];
        private int length;

        public override void Add(Cells? cells, int count)
        {
            using var numbers = new Rented<double>(count);
            numbers.Span.Fill(double.NaN);
            ExactNumber[]? exact = cells?.ReadNumbers(numbers.Span, null).Exact;
            if (length + count > values.Length)
                Array.Resize(ref values, Math.Max(length + count, 2 * values.Length));
            for (int row = 0; row < count; row++)
                values[length++] = double.IsNaN(numbers.Array[row]) ? null : convert(numbers.Array[row], exact?[row] ?? default);
        }

        public override async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAsync<T>(Field, values.AsMemory(0, length));
            length = 0;
        }
    }
}

internal sealed class TextColumn(string name) : OutputColumn(new DataField<string>(name, nullable: true))
{
    private readonly List<string?> texts = [];

    public void Repeat(string? text, int count) => texts.AddRange(Enumerable.Repeat(text, count));

    public override void Add(Cells? cells, int count)
    {
        var labels = new LabelSet();
        using var codes = new Rented<int>(count);
        codes.Span.Fill(-1);
        cells?.ReadLabels(codes.Span, null, labels);
        foreach (int code in codes.Span)
            texts.Add(code < 0 ? null : labels.Labels[code]);
    }

    public override async Task FlushAsync(ParquetRowGroupWriter group)
    {
        await group.WriteAsync(Field, texts);
        texts.Clear();
    }
}
