using System.Runtime.InteropServices;
using MultiFit.Benchmarks;
using MultiFit.InProcess;

if (args is [Measurement.ChildFlag, var work])
{
    Console.WriteLine(Measurement.RunChild(work));
    return 0;
}

if (args is [GroupLevelStudy.Flag])
{
    GroupLevelStudy.Run(Console.Out);
    return 0;
}

const string SlowR = "--slow-r", Program = "--program=", Earlier = "--earlier=";
string? PathOf(string flag) =>
    Array.Find(args, argument => argument.StartsWith(flag, StringComparison.Ordinal))?[flag.Length..];
using var fixtures = new Fixtures(PathOf(Program));
Dictionary<string, Func<IEnumerable<Comparison>>> groups = new Comparisons(fixtures, args.Contains(SlowR)).Groups;
if (PathOf(Earlier) is { } earlier)
    groups["release"] = () => EarlierRelease.Compare(fixtures, earlier);
string[] chosen = [.. args.Except([SlowR, Program + PathOf(Program), Earlier + PathOf(Earlier)])];
if (!chosen.All(groups.ContainsKey))
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", groups.Keys)}, or none for all.");
    Console.Error.WriteLine($"{SlowR} has R run the exhaustive scan: over 5 minutes, and 17 GB.");
    Console.Error.WriteLine($"{Program}PATH times a command that is published already.");
    Console.Error.WriteLine($"{Earlier}PATH adds the group release, which sets the command against that one.");
    return 2;
}

string runtime = RuntimeInformation.FrameworkDescription;
Console.WriteLine($"{Environment.ProcessorCount} cores, {runtime}, counting with {BitKernels.Widest}.");
Console.WriteLine();
Console.WriteLine("| work | tables | ours | against | theirs | ratio |");
Console.WriteLine("|---|---:|---:|---|---:|---:|");
foreach (Comparison comparison in (chosen.Length > 0 ? chosen : [.. groups.Keys]).SelectMany(name => groups[name]()))
    Console.WriteLine(comparison);
return 0;
