namespace MultiFit.Spark.Tests;

/// <summary>Makes the files of tests/transcripts/data.</summary>
internal static class TranscriptData
{
    public static void Write(string folder)
    {
        void Text(string name, string text)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, name))!);
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        Simulated.Typed(Path.Combine(folder, "typed.parquet"));
        Simulated.Parquet(Path.Combine(folder, "plain/a [1].parquet"), "i AS x, CASE WHEN i > 0 THEN i % 7 END AS y", 40);
        Simulated.Parquet(Path.Combine(folder, "plain/nulls.parquet"), "CAST(NULL AS BIGINT) AS y, i AS x", 5);
        Text("plain/notes.csv", "x,y\n1,2\n");

        string wide = string.Join(", ", Enumerable.Range(0, 26).Select(field => $"f{field} := i % {field + 2}"));
        string structs = $"struct_pack(p := i, \"in ner\" := struct_pack(\"é\" := i % 3)) AS st, struct_pack({wide}) AS wide";
        Simulated.Parquet(Path.Combine(folder, "structs/day=1/a.parquet"), structs, 9);
        Simulated.Parquet(Path.Combine(folder, "structs/day=2/a.parquet"), structs, 12);
        Simulated.Parquet(Path.Combine(folder, "blank/a.parquet"), "CAST(NULL AS INT) AS x, i AS y", 3);
        Simulated.Parquet(Path.Combine(folder, "blank/b.parquet"), "DATE '2026-01-01' + CAST(i AS INT) AS x, i AS y", 9);
        Text("totals/a.csv", Simulated.Text("sex,x,y", (i, x, y) => $"{(i % 3 == 0 ? "Total" : "M")},{x},{y}", 9));
        Text("totals/b.csv", Simulated.Text("sex,x,y", (_, x, y) => $"F,{x},{y}", 4));

        string[] zones =
            ["", "T06:30", " 06:30:01Z", "T23:30:02.5+02:00", " 06:30 -0130", "T06:30:03.123456000 UTC", "T06:30+05"];
        string[] numbers = ["1.5", " -2e3 ", "NA", "", "-Inf", "+.5", "\" 7. \"", "-0"];
        string[] sites = ["é", "\"it's \"\"a\"\", b\"", "null"];
        Text("kinds.csv", Simulated.Text(
            "number,big,flag,day,moment,site,\"${x}\"",
            (i, x, _) => i == 9 ? ",,,,,," : $"{numbers[i % 8]},{9007199254740990 + (x % 9)},"
                + $"{(x < 50 ? "TRUE" : "false")},2026-02-{(x % 28) + 1:00},2026-03-29{zones[i % 7]},{sites[i % 3]},{i}",
            40));
        Text("european.csv", "# a note\r\n" + Simulated.Text(
            "x;note;y\r", (i, x, y) => $"{x},5;{(i == 3 ? "\"two\r\nlines\"" : "a")};-{y},25\r", 30));
        Text("typo.csv", Simulated.PlainText(10) + "1.5d,0x1p3\n");
        Text("days/day=1/a.csv", Simulated.PlainText(12));
        Text("days/day=02/a.csv", Simulated.PlainText(15));
        Text("days/day=3/a.csv", Simulated.PlainText(18));
    }
}
