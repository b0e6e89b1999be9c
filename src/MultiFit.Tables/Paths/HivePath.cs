using System.Globalization;
using System.Text;

namespace MultiFit.Tables.Paths;

/// <summary>The conventions of folders that Hive and Spark write.</summary>
internal static class HivePath
{
    public const string NullMarker = "__HIVE_DEFAULT_PARTITION__";

    /// <summary>The file that marks a folder as finished.</summary>
    public const string Success = "_SUCCESS";

    /// <summary>Whether Spark passes over a file or folder of this name.</summary>
    public static bool IsHidden(string name) =>
        name.StartsWith('.') || (name.StartsWith('_') && !name.Contains('='))
        || name.EndsWith("._COPYING_", StringComparison.Ordinal) || IsLockOfWorkbook(name);

    /// <summary>Excel keeps ~$book.xlsx beside a workbook that it has open.</summary>
    public static bool IsLockOfWorkbook(string name) =>
        name.StartsWith("~$", StringComparison.Ordinal) && name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    /// <summary>The column and value of a folder named like site=a%2Fb, or null for any other.</summary>
    public static PartitionValue? Parse(string folderName)
    {
        int equals = folderName.IndexOf('=', StringComparison.Ordinal);
        if (equals <= 0)
            return null;
        string value = folderName[(equals + 1)..];
        return new(Unescape(folderName[..equals]), value is NullMarker or "" ? null : Unescape(value));
    }

    /// <summary>What the folders of a path say, from the outermost in.</summary>
    public static PartitionValue[] PartitionsOf(string? folders)
    {
        if (folders is null || !folders.Contains('='))
            return [];
        string[] names = folders.Split(['/', Path.DirectorySeparatorChar]);
        return [.. names.Select(Parse).OfType<PartitionValue>()];
    }

    // Hive escapes only ASCII, and other writers each byte of UTF-8, so reading the bytes as UTF-8 serves both.
    private static string Unescape(string text)
    {
        if (!text.Contains('%'))
            return text;
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        int length = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            byte next = bytes[i];
            ReadOnlySpan<byte> digits = next == '%' && i + 2 < bytes.Length ? bytes.AsSpan(i + 1, 2) : [];
            if (byte.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte escaped))
            {
                next = escaped;
                i += 2;
            }

            bytes[length++] = next;
        }

        return Encoding.UTF8.GetString(bytes, 0, length);
    }
}

/// <summary>What one folder of a path says of every row beneath it.</summary>
internal sealed record PartitionValue(string Column, string? Value);
