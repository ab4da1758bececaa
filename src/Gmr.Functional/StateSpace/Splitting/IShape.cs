namespace Gmr.Functional.Kernels;

/// <summary>
/// Compiles the kernels of cells a second time for one dimension, where their loops cost more than their arithmetic.
/// </summary>
internal interface IShape
{
    static abstract bool IsScalar { get; }

    /// <summary>A count of coordinates, which the compiler may then know.</summary>
    static abstract int Known(int count);
}

/// <summary>One coordinate, and one output that is no angle.</summary>
internal readonly struct ScalarShape : IShape
{
    public static bool IsScalar => true;

    public static int Known(int count) => 1;
}

internal readonly struct AnyShape : IShape
{
    public static bool IsScalar => false;

    public static int Known(int count) => count;
}
