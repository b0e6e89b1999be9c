using System.CommandLine;
using MultiFit.Commands.Alerts;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Outputs;
using MultiFit.Commands.Pairing;
using MultiFit.Commands.Scanning;
using MultiFit.Spark.Engine;

namespace MultiFit.Commands.Jobs;

/// <summary>A job's keys are the flags of its commands in camel case, so the two can never drift apart.</summary>
internal sealed class JobSettings
{
    private readonly Dictionary<string, (Command Command, IRunFlags Flags)> commands = [];

    public JobSettings()
    {
        ByKey["inputs"] = new JobSetting(null, SettingKind.Many, IsPath: true) { Commands = [.. JobFile.Commands] };
        Add(new Command("scan"), new ScanFlags());
        Add(new Command("pairs"), new PairsFlags());
    }

    public Dictionary<string, JobSetting> ByKey { get; } = [];

    /// <summary>Whether the command line lets every scan overwrite.</summary>
    public bool Overwrite { get; init; }

    /// <summary>What the command line says of the plan on Spark, which outranks the job.</summary>
    public PlanRequest OnSpark { get; init; } = new();

    /// <summary>What the command line says of delivering alerts, which overrides the job.</summary>
    public Delivery Delivery { get; init; } = new();

    public ScanPlan PlanOf(JobFile job, JobScan scan)
    {
        (Command command, IRunFlags flags) = commands[scan.Command];
        ScanPlan plan = flags.Read(Arguments.Parse(command, scan.Arguments));
        Destinations to = plan.To with { Overwrite = plan.To.Overwrite || Overwrite };
        plan = plan with { OnSpark = OnSpark.Over(plan.OnSpark) };
        plan = plan with { Alerts = plan.Alerts with { Delivery = Delivery.Or(plan.Alerts.Delivery) } };
        return plan with { Name = scan.Name, Parameters = job.Parameters, JobInputs = job.Inputs, To = to };
    }

    private void Add(Command command, IRunFlags flags)
    {
        commands[command.Name] = (command, flags);
        flags.AddTo(command);
        foreach (Option flag in command.Options)
        {
            string[] words = flag.Name.TrimStart('-').Split('-');
            string key = words[0] + string.Concat(words[1..].Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
            SettingKind kind = flag.ValueType == typeof(bool) ? SettingKind.Switch
                : flag.Arity.MaximumNumberOfValues > 1 ? SettingKind.Many
                : flag.Arity.MinimumNumberOfValues == 0 ? SettingKind.SwitchOrOne
                : SettingKind.One;
            ByKey.TryAdd(key, new JobSetting(flag.Name, kind, flag is PathOption));
            ByKey[key].Commands.Add(command.Name);
        }
    }
}
