namespace MultiFit;

/// <summary>Reported as each resolution starts.</summary>
/// <param name="Resolution">The resolution that starts.</param>
/// <param name="MaxResolution">The last one that could be reached. Most scans end well before it.</param>
/// <param name="Samples">The samples still being scanned.</param>
/// <param name="Cuboids">This resolution's cuboids, in all those samples.</param>
/// <param name="Tested">The tables tested so far.</param>
public readonly record struct ScanProgress(int Resolution, int MaxResolution, int Samples, long Cuboids, long Tested);
