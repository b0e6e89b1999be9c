namespace MultiFit.IO.Tests;

public sealed class SampleSheetTests : IDisposable
{
    private static readonly Dictionary<string, string> Expected =
        new() { ["1.fcs"] = "none", ["2.5.fcs"] = "5", ["Total"] = "5" };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("well,dose\n1,none\n2.5,5\nTotal,5\n")]
    [InlineData("\uFEFFwell;dose;note\r\n 1.FCS ;none;\"a; b\"\r\n;;\r\n2.5;5;\r\n2.5;5;\r\nTotal;5;x")]
    [InlineData("Plate 7\t\t\n\nwell\tdose\tday\n1.fcs.gz\tnone\t1\n2.5.fcs\t5\t1\nTotal\t5\t2\n")]
    public void A_text_sheet_gives_each_samples_group(string text) =>
        Assert.Equal(Expected, SampleSheet.Read(folder.Write("sheet.csv", text)).GroupsOf(Cohort(), "dose").Groups);

    [Fact]
    public void A_workbook_gives_the_same_and_one_of_several_sheets_is_asked_for()
    {
        string book = new WorkbookBuilder()
            .Sheet("notes", [["who", "what"], ["lab", "new lasers"]])
            .Sheet("wells", [["well", "dose"], [1, "none"], [2.5, 5], ["Total", 5]])
            .Save(folder["book.xlsx"]);

        Assert.Equal(Expected, SampleSheet.Read(book, "wells").GroupsOf(Cohort(), "dose").Groups);
        Assert.EndsWith("--samples-sheet NAME.", Assert.Throws<InputException>(() => SampleSheet.Read(book)).Message);
    }

    [Fact]
    public void A_name_that_two_rows_could_stand_for_is_refused()
    {
        var sheet = SampleSheet.Read(folder.Write("sheet.csv", "well,dose\n1,a\n1.lmd,b\nTotal,a\n"));

        string message = Assert.Throws<InputException>(() => sheet.GroupsOf(Cohort(), "dose")).Message;
        Assert.Contains("'1', '1.lmd' could stand for '1.fcs'", message);
    }

    private static CohortResult Cohort()
    {
        double[] values = [1, 2, 3];
        return Independence.ScanCohort([values], [values], [.. Expected.Keys]);
    }
}
