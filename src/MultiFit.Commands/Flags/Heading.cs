namespace MultiFit.Commands.Flags;

/// <summary>The headings of --help.</summary>
internal static class Heading
{
    public const string Columns = "Columns and rows", Cohorts = "Cohorts", Method = "The method", Output = "Output";
    public const string Alerts = "Baselines and alerts", Reading = "Reading files", Spark = "Spark", Other = "Other options";

    public static string[] InOrder => [Columns, Cohorts, Method, Output, Alerts, Reading, Spark, Other];
}
