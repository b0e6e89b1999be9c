using System.Globalization;
using MultiFit.Tables.Columns;

namespace MultiFit.IO.Cytometry;

/// <summary>Finds the channels that a spillover matrix names among those of a file.</summary>
internal sealed class SpilloverChannels(IReadOnlyList<SourceColumn> channels, string path)
{
    // What analysis programs put before the names of the channels that they export compensated.
    private static readonly string[] CompensatedPrefixes = ["FJComp-", "FJComp_", "Comp-", "Comp_"];

    private readonly ColumnNames names = new(channels, path);

    /// <summary>The place of each of the matrix's channels.</summary>
    public int[] Locate(Spillover matrix)
    {
        if (CompensatedChannel(matrix) is { } done)
            throw new InputException($"{path} is compensated already, as its channel '{done}' shows. Leave --compensate out.");
        int[] places = [.. matrix.Names.Select(name => TryFind(name) ?? names.Find(name, matrix.Source).Index)];
        return places.Distinct().Count() == places.Length
            ? places
            : throw new InputException($"{matrix.Source} names a channel twice.");
    }

    /// <summary>The name of one of the matrix's channels that the file holds only in compensated form, if there is one.</summary>
    public string? CompensatedChannel(Spillover matrix)
    {
        foreach (string name in matrix.Names)
        {
            int? place = TryFind(name) ?? CompensatedNames(name).Select(TryFind).FirstOrDefault(found => found is not null);
            if (place is { } index && IsCompensatedName(channels[index].Name))
                return channels[index].Name;
        }

        return null;
    }

    private static IEnumerable<string> CompensatedNames(string name) =>
        CompensatedPrefixes.Select(prefix => prefix + name).Append($"<{name}>");

    private static bool IsCompensatedName(string name) =>
        name is ['<', .., '>'] || CompensatedPrefixes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    // Programs replace the punctuation that they cannot keep in a name, but not in the matrix: 530/30-A becomes 530_30-A.
    private static string WithoutPunctuation(string name) =>
        string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter == '+' ? char.ToUpperInvariant(letter) : '_'));

    private int? TryFind(string name)
    {
        if (names.TryFind(name) is { } exact)
            return exact.Index;
        string plain = WithoutPunctuation(name);
        int[] alike = [.. Enumerable.Range(0, channels.Count).Where(index => WithoutPunctuation(channels[index].Name) == plain)];
        if (alike.Length == 1)
            return alike[0];

        // Some instruments list the channels by number.
        bool isNumber = int.TryParse(name, CultureInfo.InvariantCulture, out int number);
        return isNumber && number >= 1 && number <= channels.Count ? number - 1 : null;
    }
}
