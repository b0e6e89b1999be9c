using System.Globalization;

namespace MultiFit.Text;

/// <summary>Shares as percentages.</summary>
internal static class PercentText
{
    private const int MostDecimals = 4;

    /// <summary>With as many decimals as it takes to tell the two apart, and to tell either from none or all.</summary>
    public static (string First, string Second) Both(double first, double second)
    {
        int decimals = 0;
        double Rounded(double share) => Math.Round(100 * share, decimals);
        bool Misleads(double share) => share is > 0 and < 1 && Rounded(share) is 0 or 100;
        while (decimals < MostDecimals && (Rounded(first) == Rounded(second) || Misleads(first) || Misleads(second)))
            decimals++;
        string Show(double share) => Rounded(share).ToString(CultureInfo.InvariantCulture) + "%";
        return (Show(first), Show(second));
    }
}
