using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Compiles the kernels of cells a second time for one dimension, where their loops cost more than their arithmetic.</summary>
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

/// <summary>A kernel's counts of a curve's coordinates: those of the state, its outputs, and those that it reads.</summary>
internal abstract class Shaped<TShape>(Curve curve)
    where TShape : struct, IShape
{
    protected Curve Curve { get; } = curve;

    protected int Size { [MethodImpl(Jit.Inline)] get => TShape.Known(field); } = curve.Order.Length;

    protected int Outputs { [MethodImpl(Jit.Inline)] get => TShape.Known(field); } = curve.Rows.Length;

    protected int Reads { [MethodImpl(Jit.Inline)] get => TShape.Known(field); } = curve.Reads;
}
