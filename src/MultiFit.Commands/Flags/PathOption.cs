using System.CommandLine;

namespace MultiFit.Commands.Flags;

/// <summary>A flag whose value is a path. In a job file a relative one starts from the file's folder.</summary>
internal sealed class PathOption(string name) : Option<string>(name);
