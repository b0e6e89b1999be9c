using System.Runtime.CompilerServices;

namespace MultiFit.Runtime;

/// <summary>
/// How the loops that take a scan's time are compiled. A first scan is over before the runtime would get round to optimizing
/// them.
/// </summary>
internal static class Hot
{
    /// <summary>Vector code, which is always compiled as it runs, for the processor at hand.</summary>
    public const MethodImplOptions VectorLoop = MethodImplOptions.AggressiveOptimization;

    /// <summary>Other code. The same mark would keep it from being compiled ahead, so a published program goes without.</summary>
#if COMPILED_AHEAD
    public const MethodImplOptions Loop = 0;
#else
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
#endif
}
