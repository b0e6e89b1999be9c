using System.Text;
using static MultiFit.IO.Tests.Tables;

namespace MultiFit.IO.Tests;

/// <summary>Any input gives a table or our own error. Set MULTIFIT_FUZZ_CASES for a longer run.</summary>
public sealed class FuzzTests : IDisposable
{
    private static readonly int Cases = int.TryParse(Environment.GetEnvironmentVariable("MULTIFIT_FUZZ_CASES"), out int cases)
        ? cases
        : 2000;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Damaged_FCS_files()
    {
        string[] keywords =
        [
            .. "$TOT $PAR $P1B $P2R $P1E $P2G $DATATYPE $P1DATATYPE $BYTEORD $NEXTDATA".Split(' '),
            .. "$BEGINDATA $ENDDATA $BEGINSTEXT $ENDSTEXT SPILL $P1N".Split(' '),
        ];
        string[] values =
            "0 1 2 -1 8 16 64 58 1030 1099511627776 99999999999999999999 1e308 NaN I D 4,1 , 1,a,0 2,1,2,1,1e300,3,4 b".Split(
                ' ');
        Fuzz("t.fcs", random =>
        {
            FcsBuilder file = FcsBuilder.Floats(1, 2, 3, 4).With("SPILL/2,a,b,1,0.1,0,1/");
            file = file with { OffsetsInHeader = random.Next(2) == 0 };
            for (int change = random.Next(4); change > 0; change--)
                file = file.With($"{random.GetItems(keywords, 1)[0]}/{random.GetItems(values, 1)[0]}/");
            return Mutated(file.ToBytes(), random, 250);
        }, (request, random) => request with { Compensate = random.Next(2) == 0, DataSet = random.Next(8) == 0 ? 2 : null });
    }

    [Theory]
    [InlineData("uncompressed", "V1")]
    [InlineData("uncompressed", "V2")]
    [InlineData("snappy", "V1")]
    [InlineData("zstd", "V2")]
    public void Damaged_Parquet_files(string codec, string version)
    {
        Duck("COPY (SELECT nullif(i, 3) AS a, (i % 3)::DECIMAL(30, 2) AS b, 'key' || i AS s, i % 2 = 0 AS "
            + "f, TIMESTAMP '2026-01-01' AS t, i / 2 AS d FROM range(20) AS t(i)) "
            + $"TO '{folder["sound.parquet"]}' (COMPRESSION {codec}, PARQUET_VERSION {version})");
        byte[] sound = File.ReadAllBytes(folder["sound.parquet"]);
        Fuzz("t.parquet", random =>
            Mutated(sound, random, sound.Length), (request, _) => request with { Y = ["b,f,t,d"], By = "s" }, Cases / 4);
    }

    [Fact]
    public void Jumbled_text()
    {
        string[] pieces = [.. ",,;\t|  \n\n\r\"\"#\\.-1234abé\0\uFEFF".Select(letter => $"{letter}"), "NA",
            "sep=", "Total", "2026-01-01", "1/2/2026 3:04", "1,234", "1e", "true", "99999999999999999999"];
        Fuzz("t.csv", random =>
        {
            var text = new StringBuilder(random.Next(4) == 0 ? "" : "a,b\n1,2\n3.5,4\n".Replace(',', ",;\t| "[random.Next(5)]));
            for (int change = random.Next(text.Length == 0 ? 30 : 6); change > 0; change--)
                text.Insert(random.Next(text.Length + 1), pieces[random.Next(pieces.Length)]);
            return Mutated(
                (random.Next(8) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text.ToString()), random, text.Length);
        }, (request, random) => request with
        {
            Categorical = random.Next(4) == 0 ? ["a"] : [],
            Text = random.Next(3) > 0 ? new() : new()
            {
                SkipLines = random.Next(3) == 0 ? random.Next(3) : null,
                FooterLines = random.Next(3) == 0 ? random.Next(3) : null,
                HasHeader = random.Next(3) == 0 ? random.Next(2) == 0 : null,
                UnitsRows = random.Next(4) == 0 ? random.Next(3) : null,
                HasRowNames = random.Next(4) == 0 ? random.Next(2) == 0 : null,
                Quoted = random.Next(4) == 0 ? random.Next(2) == 0 : null,
                Comment = random.Next(3) == 0 ? '#' : null,
                Delimiter = random.Next(3) == 0 ? ", #é"[random.Next(4)] : null,
            },
        });
    }

    [Fact]
    public void Jumbled_conditions()
    {
        string[] words =
            ("a b s day \"a\" ` ' 'x' '2026-12-01' 2026-12-01 1 -0 1e999 9007199254740993 1e-400 true NULL DATE "
                + "= <> < >= ! ( ) , AND OR NOT IN IS BETWEEN").Split(' ');
        Fuzz("day=2026-12-01/t.csv", _ => "a,b,s\n1,2,x\n,3,\n"u8.ToArray(), (request, random) =>
        {
            List<string> tokens = [.. "a IN ( 1 , 2 ) AND NOT ( s = 'y' OR day < '2026-12-01' ) OR b BETWEEN 1 AND 2".Split(' ')];
            for (int change = random.Next(4); change > 0; change--)
                tokens[random.Next(tokens.Count)] = random.Next(4) == 0 ? "" : words[random.Next(words.Length)];
            return request with
            {
                Inputs = [folder.Path],
                Where = random.Next(200) == 0
                ? new string('(', 50_000)
                : string.Join(random.Next(9) == 0 ? "" : " ", tokens)
            };
        });
    }

    private static byte[] Mutated(byte[] sound, Random random, int within)
    {
        byte[] bytes = [.. sound];
        for (int change = random.Next(3); change > 0 && within > 0; change--)
            bytes[random.Next(within)] = (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next('0', '9' + 1));
        return random.Next(20) == 0 ? bytes[..random.Next(bytes.Length + 1)] : bytes;
    }

    private void Fuzz(string name, Func<Random, byte[]> content, Func<TableRequest, Random, TableRequest> vary, int? cases = null)
    {
        string path = folder.Write(name, "");
        int read = 0, refused = 0;
        for (int seed = 0; seed < (cases ?? Cases); seed++)
        {
            var random = new Random(seed);
            byte[] bytes = content(random);
            File.WriteAllBytes(path, bytes);
            TableRequest request = vary(Request(path), random);
            Exception? error = Record.Exception(() => request.Read());
            if (error is not (null or InputException))
            {
                Assert.Fail($"Seed {seed}, {request.Where} {request.Text}, "
                    + $"{Convert.ToHexString(bytes.AsSpan(0, Math.Min(80, bytes.Length)))}: {error}");
            }

            (read, refused) = error is null ? (read + 1, refused) : (read, refused + 1);
        }

        Assert.True(
            20 * Math.Min(read, refused) > read + refused,
                $"{read} read and {refused} refused: the cases do not reach both outcomes.");
    }
}
