using MultiFit.IO;
using MultiFit.Tables.Paths;

namespace MultiFit.Spark.Files;

/// <summary>The data files of one input that --where does not rule out. A Delta table has none: its log decides.</summary>
/// <param name="Input">The input.</param>
/// <param name="Format">That of all its data files.</param>
/// <param name="Files">The files to read, in order.</param>
/// <param name="Globs">How to name any of them to Spark.</param>
internal sealed record FileSet(InputPath Input, TableFormat Format, IReadOnlyList<InputFile> Files, FileGlobs Globs);
