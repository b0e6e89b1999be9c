using System.Text;

namespace MultiFit.IO.Writing;

/// <summary>How flags and results spell a named value: ChiSquare is chi-square.</summary>
internal static class EnumText
{
    public static string Of(Enum value) => Hyphenate(value.ToString());

    public static string[] Names(Type type) => Array.ConvertAll(Enum.GetNames(type), Hyphenate);

    private static string Hyphenate(string name)
    {
        var text = new StringBuilder();
        foreach (char letter in name)
            text.Append(char.IsUpper(letter) && text.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(letter));
        return text.ToString();
    }
}
