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

const string SlowR = "--slow-r";
using var fixtures = new Fixtures();
Dictionary<string, Func<IEnumerable<Comparison>>> groups = new Comparisons(fixtures, args.Contains(SlowR)).Groups;
string[] chosen = [.. args.Where(argument => argument != SlowR)];
if (!chosen.All(groups.ContainsKey))
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", groups.Keys)}, or none for all.");
    Console.Error.WriteLine($"{SlowR} has R run the exhaustive scan: over 5 minutes, and 17 GB.");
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
