using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Arithmetic along one long vector, for states so wide that the lanes are better spent on coordinates than on terms.
/// Every line is <see cref="Padded"/> with zeros, so no loop has a tail.
/// </summary>
internal static class Lines
{
    [MethodImpl(Inline)]
    public static int Padded(int length) => (length + Vector<double>.Count - 1) & -Vector<double>.Count;

    public static double[] New(int length) => new double[Padded(length)];

    public static double[] Of(ReadOnlySpan<double> values) => [.. values, .. new double[Padded(values.Length) - values.Length]];

    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double first = ref MemoryMarshal.GetReference(left);
        ref double second = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint width = (nuint)Vector<double>.Count;
        nuint at = 0;
        Vector<double> even = default;
        Vector<double> odd = default;
        for (; at + (2 * width) <= (nuint)left.Length; at += 2 * width)
        {
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref first, at), Vector.LoadUnsafe(ref second, at), even);
            odd = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref first, at + width), Vector.LoadUnsafe(ref second, at + width), odd);
        }

        if (at < (nuint)left.Length)
        {
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref first, at), Vector.LoadUnsafe(ref second, at), even);
        }

        return Vector.Sum(even + odd);
    }

    /// <summary>into += factor × from.</summary>
    [MethodImpl(Inline)]
    public static void Add(Span<double> into, double factor, ReadOnlySpan<double> from)
    {
        ref double target = ref MemoryMarshal.GetReference(into);
        ref double source = ref MemoryMarshal.GetReference(from[..into.Length]);
        Vector<double> scale = new(factor);
        for (nuint at = 0; at < (nuint)into.Length; at += (nuint)Vector<double>.Count)
        {
            Vector<double> sum = Vector.MultiplyAddEstimate(scale, Vector.LoadUnsafe(ref source, at), Vector.LoadUnsafe(ref target, at));
            sum.StoreUnsafe(ref target, at);
        }
    }

    /// <summary>into = left + right.</summary>
    [MethodImpl(Inline)]
    public static void Sum(Span<double> into, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double target = ref MemoryMarshal.GetReference(into);
        ref double first = ref MemoryMarshal.GetReference(left[..into.Length]);
        ref double second = ref MemoryMarshal.GetReference(right[..into.Length]);
        for (nuint at = 0; at < (nuint)into.Length; at += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref first, at) + Vector.LoadUnsafe(ref second, at)).StoreUnsafe(ref target, at);
        }
    }

    /// <summary>into = factor × from.</summary>
    [MethodImpl(Inline)]
    public static void Set(Span<double> into, double factor, ReadOnlySpan<double> from)
    {
        ref double target = ref MemoryMarshal.GetReference(into);
        ref double source = ref MemoryMarshal.GetReference(from[..into.Length]);
        Vector<double> scale = new(factor);
        for (nuint at = 0; at < (nuint)into.Length; at += (nuint)Vector<double>.Count)
        {
            (scale * Vector.LoadUnsafe(ref source, at)).StoreUnsafe(ref target, at);
        }
    }

    [MethodImpl(Inline)]
    public static double Dot(ReadOnlySpan<SparseMatrix.Entry> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        foreach (SparseMatrix.Entry entry in left)
        {
            sum += entry.Value * right[entry.Column];
        }

        return sum;
    }

    [MethodImpl(Inline)]
    public static void Add(Span<double> into, double factor, ReadOnlySpan<SparseMatrix.Entry> from)
    {
        foreach (SparseMatrix.Entry entry in from)
        {
            into[entry.Column] += factor * entry.Value;
        }
    }

    /// <summary>into = matrix × from.</summary>
    [MethodImpl(Hot)]
    public static void Map(SparseMatrix matrix, ReadOnlySpan<double> from, Span<double> into)
    {
        for (int row = 0; row < matrix.Rows; row++)
        {
            into[row] = Dot(matrix[row], from);
        }
    }
}
