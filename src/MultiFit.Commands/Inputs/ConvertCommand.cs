using System.CommandLine;
using MultiFit.Commands.Flags;
using MultiFit.Commands.Guarding;
using MultiFit.Commands.Terminal;
using MultiFit.IO;
using MultiFit.IO.Converting;
using MultiFit.IO.Opening;
using MultiFit.Text;

namespace MultiFit.Commands.Inputs;

/// <summary>`multifit convert`: FCS or text files into one Parquet data set, which is how they reach Spark.</summary>
internal static class ConvertCommand
{
    private const string Examples = """
        multifit convert plate01/ --compensate --out plate01-parquet
        multifit convert 'exports/*.csv' --out exports.parquet
        multifit scan plate01-parquet --by sample --x 'FSC-*' --y 'SSC-*'
        """;

    public static Command Create(CommandContext context)
    {
        var command = new CommandWithExamples(
            "convert", "Writes FCS or text files as one Parquet data set, with a column that names each row's file.", Examples);
        Option<string> output =
            Flag.Value("--out", "PATH", "A folder, for a file per input, or one file whose name ends in .parquet.");
        Option<string> sampleColumn =
            Flag.Value("--sample-column", "NAME", "The name of the column for each row's file. Default: sample.");
        Option<bool> markers =
            Flag.Switch("--markers", "FCS: name the columns by marker, where there is one, and not by detector.");
        Option<bool> overwrite = OutputGuard.NewFlag();
        var source = new SourceFlags();
        command.AddUnder(Heading.Output, output, sampleColumn, markers, overwrite);
        source.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetValue(output)
                ?? throw new InputException("--out is needed: a folder, or a file whose name ends in .parquet.");
            var target = new ConversionTarget(path, parsed.GetValue(sampleColumn) ?? "sample", parsed.GetValue(markers))
            {
                Overwrite = parsed.GetValue(overwrite),
            };
            ConversionResult result = Convert(source.Read(parsed), target, context);
            foreach (string warning in result.Warnings)
                context.Error.WriteSafeLine($"warning: {warning}");
            string table = $"{ValueText.Count(result.Rows, "row")} and {ValueText.Count(result.Columns, "column")}";
            string advice = $"To scan each file as a sample, use --by {target.SampleColumn}.";
            context.Output.WriteSafeLine($"Wrote {table} from {ValueText.Count(result.Files, "file")} to {path}. {advice}");
        });
        return command;
    }

    private static ConversionResult Convert(TableRequest request, ConversionTarget target, CommandContext context)
    {
        using var inputs = new OpenedInputs(request, context.Cancellation);
        var guard = new OutputGuard(ConversionTarget.Command, target.Overwrite, context.Cancellation) { Inputs = request.Reads };
        string[] parts = [.. Enumerable.Range(0, inputs.Files.Count).Select(ConversionTarget.PartName)];
        Output output = target.IsOneFile ? new Output("--out", target.Path) : new FolderOutput("--out", target.Path, parts);
        bool StartsWithSamples(string file) =>
            Authorship.UnsignedColumns(file) is [var first, ..] && first == target.SampleColumn;
        guard.Check(output with { IsUnmarkedOwn = StartsWithSamples });

        using var progress = new ProgressDisplay(context, quiet: false);
        bool isInsideInput = !target.IsOneFile && guard.IsInsideInput(target.Path);
        return Conversion.Run(inputs, target with { IsInsideInput = isInsideInput }, progress, context.Cancellation);
    }
}
