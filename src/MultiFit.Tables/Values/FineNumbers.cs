namespace MultiFit.Tables.Values;

/// <summary>
/// Which numbers are too fine for a double: two that differ might share one. Both engines keep such numbers exactly.
/// </summary>
/// <remarks>
/// In text the rule covers numbers with no exponent. They are fine if they have more digits than a printed double has, as
/// 0.123456789012345678 does, or if they are long and large, as the identifier 9007199254740993 is. 0.30000000000000004 is
/// neither: that is how programs print a double, and it counts as that double.
/// </remarks>
internal static class FineNumbers
{
    /// <summary>No two decimals of so many significant digits, or fewer, share a double.</summary>
    public const int DigitsAlwaysDistinct = 15;

    /// <summary>The least integer of more digits than that.</summary>
    public const long LeastLong = 1_000_000_000_000_000;

    /// <summary>The most significant digits that it takes to print a double.</summary>
    public const int DigitsOfADouble = 17;

    // A number is large from 1,000,000,000 on.
    private const int WholeDigitsOfLarge = 10;
    private const double LeastLarge = 1e9;

    /// <summary>Matches a large number with a decimal point. It is fine if its text is longer than 15 characters.</summary>
    public static string LargePattern => $"^[+-]?0*[1-9][0-9]{{{WholeDigitsOfLarge - 1}}}[0-9.]*$";

    /// <summary>Matches a number that has more digits than a printed double, once its decimal point is taken out.</summary>
    public static string ManyDigitsPattern => $"^[+-]?0*[1-9][0-9]{{{DigitsOfADouble},}}$";

    /// <summary>Whether text with no exponent is fine, given its significant digits and its absolute value.</summary>
    public static bool IsFineText(int digits, double size) =>
        digits > DigitsAlwaysDistinct && (size >= LeastLarge || digits > DigitsOfADouble) && double.IsFinite(size);

    /// <summary>The absolute value from which a stored decimal with so many places is fine.</summary>
    public static double LeastFineDecimal(int scale) => Math.Pow(10, DigitsAlwaysDistinct - scale);
}
