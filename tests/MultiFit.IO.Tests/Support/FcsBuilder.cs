using System.Text;

namespace MultiFit.IO.Tests;

/// <summary>Makes FCS files, sound or not.</summary>
internal sealed record FcsBuilder(byte[] Data, string Keywords)
{
    public const int DataStart = 1024;

    /// <summary>Two little-endian float channels, a and b, with these values event by event.</summary>
    public static FcsBuilder Floats(params float[] values) => new(
        [.. values.SelectMany(BitConverter.GetBytes)],
        $"$BYTEORD/1,2,3,4/$DATATYPE/F/$MODE/L/$PAR/2/$TOT/{values.Length / 2}/"
        + "$P1N/a/$P1B/32/$P1R/1024/$P2N/b/$P2B/32/$P2R/1024/");

    public int EndError { get; init; }

    public bool OffsetsInHeader { get; init; } = true;

    /// <summary>The same file with these keywords first, where they take the place of any later ones.</summary>
    public FcsBuilder With(string keywords) => this with { Keywords = keywords + Keywords };

    public byte[] ToBytes()
    {
        int end = DataStart + Data.Length - 1 + EndError;
        byte[] text = Encoding.UTF8.GetBytes($"/{Keywords}$BEGINDATA/{DataStart}/$ENDDATA/{end}/");
        string header = "FCS3.1    "
            + $"{58,8}{57 + text.Length,8}{(OffsetsInHeader ? DataStart : 0),8}{(OffsetsInHeader ? end : 0),8}{0,8}{0,8}";
        return [.. Encoding.ASCII.GetBytes(header), .. text, .. new byte[DataStart - 58 - text.Length], .. Data];
    }

    public string Save(string path)
    {
        File.WriteAllBytes(path, ToBytes());
        return path;
    }
}
