using System.ComponentModel;

namespace MultiFit.Cli.Tests;

/// <summary>Runs the tests of src/python on this build, so that one command tests everything.</summary>
public sealed class PythonPackageTests
{
    // A distribution's packages are for its own Python, which may not be the first on the PATH.
    private static readonly string[] Pythons = ["python3", "/usr/bin/python3", "python"];

    [Fact]
    public void The_Python_tests_pass()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "They send POSIX signals.");
        string? python = Array.Find(Pythons, HasPackages);
        bool inCi = Environment.GetEnvironmentVariable("CI") is not null;
        Assert.SkipWhen(python is null && !inCi, "They need a Python with pytest and pandas.");
        Assert.NotNull(python);

        ChildProcess run = ChildProcess.Run(
            "env",
            $"MULTIFIT_PROGRAM={Cli.Program}",
            $"MULTIFIT_STAND_IN={Path.Combine(AppContext.BaseDirectory, "MultiFit.Spark.StandIn")}",
            python, "-m", "pytest", "-q", "--tb=short", Repository.File("src/python/tests"));

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        TestContext.Current.TestOutputHelper?.WriteLine(run.Output);
    }

    private static bool HasPackages(string python)
    {
        try
        {
            return ChildProcess.Run(python, "-c", "import pytest, pandas").ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
