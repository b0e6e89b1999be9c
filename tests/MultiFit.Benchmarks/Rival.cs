using System.ComponentModel;
using System.Runtime.InteropServices;
using MultiFit.Tests.Support;

namespace MultiFit.Benchmarks;

/// <summary>What we are compared with: the authors' R package if it is installed, and otherwise a plain scalar count.</summary>
internal static class Rival
{
    private static readonly Lazy<bool> Installed = new(() =>
    {
        try
        {
            return ChildProcess.Run("Rscript", "-e", "library(MultiFit)").ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    });

    public static (string Name, Measurement Measured) Measure(Workload work, bool mayUseR)
    {
        if (!mayUseR || !Installed.Value)
            return ($"a plain scalar count ({(mayUseR ? "Rscript finds no MultiFit" : "add --slow-r for R")})",
                Measurement.Of(work with { Plain = true, Repeats = 0 }));

        using var scratch = new ScratchFolder();
        using (FileStream file = File.Create(scratch["values"]))
        {
            foreach (double[] column in work.Table().ToColumns())
                file.Write(MemoryMarshal.AsBytes(column.AsSpan()));
        }

        ChildProcess run = ChildProcess.Run(
            "Rscript", Path.Combine(AppContext.BaseDirectory, "time-multifit.R"), scratch["values"],
            $"{work.XColumns}", $"{work.YColumns}", $"{work.Exhaustive ?? 1}", work.Finest?.ToString() ?? "NA").Succeeded();
        double[] printed = [.. run.Output.Trim().Split('\n')[^1].Split(' ').Select(double.Parse)];
        return ("the R package's call", new Measurement(printed[0], run.PeakBytes, (long)printed[1], Math.Log10(printed[2])));
    }
}
