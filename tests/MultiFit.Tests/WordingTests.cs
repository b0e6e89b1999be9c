using System.Globalization;
using MultiFit.Model;
using MultiFit.Results;
using MultiFit.Text;

namespace MultiFit.Tests;

public class WordingTests
{
    private static readonly ColumnInfo Plain = new("x");

    [Theory]
    [InlineData(-122.420139, -122.420098, true, "-122.4201")]
    [InlineData(9.20624, 10.35702, true, "10")]
    [InlineData(10.35702, 11.5078, false, "11")]
    [InlineData(10.356, 10.35702, true, "10.357")]
    [InlineData(0.69, 0.7, true, "0.7")]
    [InlineData(0.69, 0.7, false, "0.69")]
    [InlineData(8.5, 9.7, true, "9")]
    [InlineData(-0.3, 0.2, true, "0")]
    [InlineData(2007, 2008, true, "2008")]
    [InlineData(1.01e-7, 1.234e-7, true, "1.2e-7")]
    [InlineData(0.3, 0.30000000000000004, true, "0.30000000000000004")]
    [InlineData(double.NegativeInfinity, 3, false, "-∞")]
    [InlineData(1e18, 2e18, true, "1.9e18")]
    public void A_cut_is_the_shortest_number_between_its_neighbours(double below, double above, bool valueIsHigh, string text) =>
        Assert.Equal(text, CutText.Of(Plain, Between(below, above, valueIsHigh)));

    [Fact]
    public void No_number_of_fewer_digits_would_do()
    {
        var random = new Random(5);
        for (int i = 0; i < 2000; i++)
        {
            decimal below = random.Next(-99_999, 99_999) / 100m, above = below + (random.Next(1, 1 << random.Next(1, 14)) / 100m);
            bool high = random.Next(2) == 0;
            bool Serves(decimal number) => high ? number > below && number <= above : number >= below && number < above;
            string text = CutText.Of(Plain, Between((double)below, (double)above, high));
            decimal printed = decimal.Parse(text, CultureInfo.InvariantCulture), unit = 10_000;
            while (printed % unit != 0)
                unit /= 10;

            Assert.True(Serves(printed), $"{text} for {below} and {above}");
            decimal coarser = Math.Floor(below / (10 * unit)) * 10 * unit;
            bool isOneDigit = Math.Abs(printed) < 10 * unit;
            Assert.False(!isOneDigit && (Serves(coarser) || Serves(coarser + (10 * unit))), $"{text} for {below} and {above}");
        }
    }

    [Fact]
    public void A_float_is_worded_as_it_is_compared()
    {
        Assert.Equal("0.7", CutText.Of(Plain with { Precision = Precision.Floats }, Between(0.69f, 0.7f, true)));
        Assert.Equal("0.71", CutText.Of(Plain with { Precision = Precision.Floats }, Between(0.7f, 0.71f, true)));

        // As a double, 0.7 lies between these two floats; as a float it is the lower one.
        Assert.Equal("0.709", CutText.Of(Plain, Between(0.7f, 0.71f, true)));
    }

    [Theory]
    [InlineData("2026-11-30 23:10:00", "2026-12-01 09:15:00", "2026-12-01")]
    [InlineData("2026-12-01 08:59:10", "2026-12-01 09:15:07", "2026-12-01 09:00")]
    [InlineData("2026-12-01 09:15:07.2", "2026-12-01 09:15:07.345678", "2026-12-01 09:15:07.3")]
    [InlineData("0001-01-01 00:00:00", "0001-01-03 12:00:00", "0001-01-03")]
    public void A_time_is_worded_by_its_coarsest_unit(string below, string above, string text)
    {
        static double Of(string time) => (DateTime.Parse(time, CultureInfo.InvariantCulture) - DateTime.UnixEpoch).Ticks / 10;
        Assert.Equal(text, CutText.Of(new ColumnInfo("t", ColumnKind.Timestamp), Between(Of(below), Of(above), true)));
    }

    [Theory]
    [InlineData("9007199254740993", "9007199254741107", "9007199254741000")]
    [InlineData("0.09999999999999999999", "0.1", "0.100000000000000000")]
    [InlineData("2026-12-01T09:15:07.000000001", "2026-12-01T09:15:07.000000125", "2026-12-01 09:15:07.0000001")]
    public void Ranked_values_are_worded_digit_for_digit(string below, string above, string text) =>
        Assert.Equal(text, CutText.Of(new ColumnInfo("id", ColumnKind.Ranked, [below, above]), new Cut(1, true)));

    [Fact]
    public void A_range_of_one_value_is_that_value() =>
        Assert.Equal("x = 2.5", FindingText.Condition(Plain, Between(1, 2.5, false), Between(2.5, 7, true)));

    [Theory]
    [InlineData("CD14", "VIVID / CD14")]
    [InlineData("cd4", "CD4")]
    [InlineData("CD5", "CD4")]
    public void A_name_that_holds_the_typed_word_is_suggested_first(string typed, string meant) =>
        Assert.Contains($"'{meant}'", Spelling.Suggest(typed, ["CD140", "CD4 PE", "CD4", "VIVID / CD14"]));

    [Fact]
    public void Dropping_over_a_tenth_of_the_rows_names_the_columns_that_cost_them()
    {
        static Column Lacking(string name, int gaps) =>
            new(name, Enumerable.Range(0, 1000).Select(row => row < gaps ? double.NaN : row * 37 % 101).ToArray());

        Assert.Empty(Independence.Scan([Lacking("a", 100)], [Lacking("b", 20)]).Warnings);
        Assert.StartsWith(
            "101 of 1,000 rows (10.1%) were dropped for missing values: 'c' has no value in 101 rows and 'a' in 20.",
            Assert.Single(Independence.Scan([Lacking("a", 20), Lacking("b", 0)], [Lacking("c", 101)]).Warnings));
        Assert.Contains(
            "'b' has no value in 1,000 rows",
            Assert.Throws<InputException>(() => Independence.Scan([Lacking("a", 0)], [Lacking("b", 1000)])).Message);
    }

    [Fact]
    public void Three_rows_are_not_told_that_more_than_none_are_needed()
    {
        double[] constant = [7, 7, 7], rising = [1, 2, 3];
        Assert.Contains("needs at least 2 rows, with 1 in each half", Independence.Scan([constant], [rising]).Warnings[0]);
    }

    private static Cut Between(double below, double above, bool valueIsHigh) =>
        new(valueIsHigh ? above : below, valueIsHigh) { Gap = (below, above) };
}
