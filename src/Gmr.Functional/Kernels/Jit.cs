using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace Gmr.Functional.Kernels;

/// <summary>Short names for what the kernels ask of the compiler.</summary>
internal static class Jit
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised from its first call, since a command may end before tiering would reach it.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
