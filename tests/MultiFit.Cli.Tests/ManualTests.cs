using System.CommandLine;
using System.Text.Json;
using System.Text.RegularExpressions;
using MultiFit.Commands;
using MultiFit.Commands.Terminal;

namespace MultiFit.Cli.Tests;

/// <summary>Holds the manual to the product.</summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private static string[] Pages =>
        [Repository.File("README.md"), Repository.File("CONTRIBUTING.md"), .. PagesIn("docs"), .. PagesIn("cluster-config")];

    [Theory]
    [InlineData("docs/cohorts.md", "dependent in 5 of 12 samples")]
    [InlineData("docs/scheduled-scans.md", "The dependence of load and vibration changed in sample south")]
    public void A_guides_commands_run_as_written(string guide, string shows)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The guides' commands are for a POSIX shell.");
        foreach (string file in Directory.GetFiles(Repository.File("jobs/examples"), "*", SearchOption.AllDirectories))
        {
            if (Path.GetRelativePath(Repository.Root, file) is var relative && !relative.Contains("/results/"))
                scratch.Write(relative, File.ReadAllText(file));
        }

        string output = "";
        foreach (string command in Blocks(guide, "sh").SelectMany(block => block.Split('\n')))
        {
            string script = $"program=$1; cd \"$2\"; multifit() {{ \"$program\" \"$@\"; }}\n{command}";
            ChildProcess run = ChildProcess.Run("bash", "-c", script, "bash", Cli.Program, scratch.Path);
            int expected = command.EndsWith("# exits with 3", StringComparison.Ordinal) ? 3 : 0;
            Assert.True(run.ExitCode == expected, $"{command}\ngave {run.ExitCode}: {run.Error}");
            output += run.Output;
        }

        Assert.Contains(shows, output);
        IEnumerable<string> queries = Blocks(guide, "sql").Select(query => query.Replace("FROM '", $"FROM '{scratch.Path}/"));
        Assert.All(queries, query => Assert.Equal(4, Cli.Query(query).Length));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void The_readme_shows_what_its_samples_print(int sample)
    {
        const string Input = "jobs/examples/sensors.csv";
        string[] words = Blocks("README.md", "sh")[0].Split('\n')[sample].Split(" -- ")[1].Split(' ');

        Cli run = Cli.Run([.. words.Select(word => word == Input ? Repository.File(Input) : word)]);

        Assert.Equal(Blocks("README.md", "text")[sample], run.Output.Replace(Repository.File(Input), Input).TrimEnd());
    }

    [Fact]
    public void Every_flag_is_in_the_manual()
    {
        string manual = string.Concat(Pages.Select(File.ReadAllText));
        var silent = new CommandContext(TextWriter.Null, TextWriter.Null, default);
        Command root = CommandLineApp.Parse(["--help"], silent).CommandResult.Command;

        IEnumerable<Option> flags = root.Subcommands.Append(root).SelectMany(command => command.Options);
        Assert.All(flags, flag => Assert.Matches($"{flag.Name}[^a-z-]", manual));
    }

    [Fact]
    public void Every_output_field_and_column_is_in_the_manual()
    {
        string[] cohort = [.. Cli.Lake, "--out", scratch["out"], "--json"];
        Cli.Run([.. cohort, "--where", "date < '2026-12-20'"]).Succeeded();
        JsonElement result = Cli.Run([.. cohort, "--baseline", scratch["out"]]).Json;
        IEnumerable<string> columns = Directory.GetFiles(scratch["out"], "*.parquet")
            .SelectMany(file => Cli.Query($"SELECT column_name FROM (DESCRIBE FROM '{file}')"));
        string page = File.ReadAllText(Repository.File("docs/output.md"));

        Assert.NotEqual(0, result.GetProperty("changes").GetArrayLength());
        IEnumerable<string> names = FieldsOf(result).Concat(columns).Distinct();
        IEnumerable<string> plain = names.Where(name => !name.StartsWith("log10", StringComparison.Ordinal));
        Assert.All(plain, name => Assert.Contains($"`{name}`", page));
    }

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        foreach (string page in Pages)
        {
            foreach (Match link in Link().Matches(File.ReadAllText(page)))
            {
                string target = link.Groups[1].Length == 0
                    ? page
                    : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value), anchor = link.Groups[2].Value;
                bool exists = Path.Exists(target) && (anchor == "" || Anchors(target).Contains(anchor));
                Assert.True(exists, $"{page} links to {link.Value}.");
            }
        }
    }

    public void Dispose() => scratch.Dispose();

    private static string[] Blocks(string page, string language) =>
        [.. File.ReadAllText(Repository.File(page)).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("\n```")[0])];

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page).Where(line => line.StartsWith('#')).Select(
        AnchorOf);

    private static string AnchorOf(string heading)
    {
        string dashed = heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-');
        return string.Concat(dashed.Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));
    }

    private static string[] PagesIn(string folder) =>
        Directory.GetFiles(Repository.File(folder), "*.md", SearchOption.AllDirectories);

    private static IEnumerable<string> FieldsOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => FieldsOf(field.Value).Append(field.Name)),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(FieldsOf),
        _ => [],
    };

    [GeneratedRegex(@"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)")]
    private static partial Regex Link();
}
