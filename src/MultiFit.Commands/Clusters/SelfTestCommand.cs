using System.CommandLine;
using System.Diagnostics;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Terminal;
using MultiFit.Spark;
using MultiFit.Spark.Sessions;

namespace MultiFit.Commands.Clusters;

/// <summary>`multifit selftest`: tells a user whether their cluster gives the answers that the in-process engine does.</summary>
internal static class SelfTestCommand
{
    public static Command Create(CommandContext context)
    {
        var command = new CommandWithExamples(
            "selftest",
            "Scan a few simulated tables on Spark and in process, and compare every count. "
            + "Without --scratch it touches no file.",
            """
            multifit selftest --remote sc://localhost:15002
            multifit selftest --remote env --scratch s3a://lake/tmp --log-sql selftest.sql
            """);
        var spark = new SparkFlags();
        Option<bool> overwrite = OutputGuard.NewFlag();
        Option<string> scratch = Flag.Value(
            "--scratch", "URI", "Also have Spark write, find and read small files, in a new folder below this one.");
        command.AddAll(scratch, overwrite);
        spark.AddTo(command);
        command.SetAction(parsed =>
        {
            var guard = new OutputGuard("selftest", parsed.GetValue(overwrite), context.Cancellation);
            using ISqlSession session = spark.Open(parsed, context, guard)
                ?? throw new InputException(
                    "selftest checks a Spark cluster: give --remote sc://HOST:PORT, or run it as the job.");
            ScratchTest? files = parsed.GetValue(scratch) is { } folder ? new(session, folder, context.Cancellation) : null;
            return Run(session, files, context);
        });
        return command;
    }

    private static int Run(ISqlSession session, ScratchTest? files, CommandContext context)
    {
        var failed = new List<string>();
        string engine = "";
        foreach (SelfTestTable table in SelfTestTable.All())
        {
            var clock = Stopwatch.StartNew();
            var test = SelfTest.Run(session, table, new SparkTuning(), context.Cancellation);
            engine = test.Engine;
            string seconds = $"{clock.Elapsed.TotalSeconds:F1} s";
            Report(table.Name, test.Difference, $"{table.Rows.Length,5:N0} rows, {test.Tables,6:N0} tables, {seconds}");
        }

        if (files is not null)
        {
            foreach ((string name, string? difference) in files.Run())
                Report(name, difference, "written, found and read");
            context.Output.WriteSafeLine($"Spark cannot delete a folder, so remove {files.Folder} when you like.");
        }

        if (failed.Count > 0)
        {
            throw new EngineException(
                $"The selftest failed on {engine} ({string.Join(", ", failed)}), so do not trust scans there. "
                + "Run it again with --log-sql FILE, and report it with that file.");
        }

        context.Output.WriteSafeLine($"The selftest passed: {engine} gives the same counts as the in-process engine.");
        return ExitCode.Finished;

        void Report(string name, string? difference, string success)
        {
            context.Output.WriteSafeLine($"{(difference is null ? "ok" : "FAILED"),-7} {name,-11} {difference ?? success}");
            context.Output.Flush();
            if (difference is not null)
                failed.Add(name);
        }
    }
}
