using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Scanning;

namespace MultiFit.Commands.Jobs;

/// <summary>A job's keys are the scan's flags in camel case, so the two can never drift apart.</summary>
internal sealed class JobSettings
{
    private readonly Command command = new("scan");
    private readonly ScanFlags flags = new();

    public JobSettings()
    {
        flags.AddTo(command);
        ByKey["inputs"] = new JobSetting(null, SettingKind.Many, IsPath: true);
        foreach (Option flag in command.Options)
        {
            string[] words = flag.Name.TrimStart('-').Split('-');
            SettingKind kind = flag.ValueType == typeof(bool) ? SettingKind.Switch
                : flag.Arity.MaximumNumberOfValues > 1 ? SettingKind.Many
                : flag.Arity.MinimumNumberOfValues == 0 ? SettingKind.SwitchOrOne
                : SettingKind.One;
            ByKey[words[0] + string.Concat(words[1..].Select(word => char.ToUpperInvariant(word[0]) + word[1..]))] =
                new JobSetting(flag.Name, kind, flags.HoldsPath(flag));
        }
    }

    public Dictionary<string, JobSetting> ByKey { get; } = [];

    public ScanPlan PlanOf(JobFile job, JobScan scan) =>
        flags.Read(Arguments.Parse(command, scan.Arguments)) with { Name = scan.Name, Parameters = job.Parameters };
}
