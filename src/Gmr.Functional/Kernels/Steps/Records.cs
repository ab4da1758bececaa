using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Packed records, one to a lane: a number, a vector, then a symmetric matrix. The same operations serve a Gaussian
/// (log-weight, mean, covariance) and a likelihood exp(c + h'e − ½ e'Le), which is its dual.
/// </summary>
internal static unsafe class Records<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Lanes past the last record repeat it.</summary>
    [MethodImpl(Hot)]
    public static void Load(Packed from, int first, T* block)
    {
        for (int lane = 0; lane < T.Count; lane++)
        {
            ref double record = ref from.Weight(Math.Min(first + lane, from.Count - 1));
            for (nint row = 0; row < from.Stride; row++)
            {
                ((double*)(block + row))[lane] = Unsafe.Add(ref record, row);
            }
        }
    }

    /// <summary>Stores the first lanes, at most <paramref name="count"/>.</summary>
    [MethodImpl(Hot)]
    public static void Store(T* block, Packed into, int first, int count)
    {
        for (int lane = 0; lane < Math.Min(count, T.Count); lane++)
        {
            ref double record = ref into.Weight(first + lane);
            for (nint row = 0; row < into.Stride; row++)
            {
                Unsafe.Add(ref record, row) = ((double*)(block + row))[lane];
            }
        }
    }

    /// <summary>into = from + the same record in every lane, whose first number is given apart.</summary>
    [MethodImpl(Inline)]
    public static void Add(T* from, double first, ReadOnlySpan<double> record, T* into)
    {
        into[0] = from[0] + T.Of(first);
        for (int row = 1; row < record.Length; row++)
        {
            into[row] = from[row] + T.Of(record[row]);
        }
    }

    [MethodImpl(Inline)]
    public static T Dot(ReadOnlySpan<SparseMatrix.Entry> row, T* vector)
    {
        T sum = default;
        foreach (SparseMatrix.Entry entry in row)
        {
            sum = T.AddProduct(sum, T.Of(entry.Value), vector[entry.Column]);
        }

        return sum;
    }

    /// <summary>(w, x, S) becomes (w, Ax, ASA').</summary>
    [MethodImpl(Hot)]
    public static void Map(SparseMatrix map, T* from, T* into, T* work)
    {
        into[0] = from[0];
        T* entry = into + 1 + map.Rows;
        for (int row = 0; row < map.Rows; row++)
        {
            into[1 + row] = Dot(map[row], from + 1);
            Multiply(from + 1 + map.Columns, map.Columns, map[row], work);
            for (int column = 0; column <= row; column++)
            {
                *entry++ = Dot(map[column], work);
            }

            entry[-1] = T.Max(default, entry[-1]);
        }
    }

    /// <summary>product = Sb.</summary>
    [MethodImpl(Inline)]
    public static void Multiply(T* matrix, int size, ReadOnlySpan<SparseMatrix.Entry> direction, T* product)
    {
        for (int row = 0; row < size; row++)
        {
            T sum = default;
            foreach (SparseMatrix.Entry entry in direction)
            {
                sum = T.AddProduct(sum, T.Of(entry.Value), matrix[Packed.At(row, entry.Column)]);
            }

            product[row] = sum;
        }
    }

    /// <summary>
    /// With s = b'Sb + r and K = Sb / s, moves the vector by K × <paramref name="innovation"/> and replaces S with
    /// (I − Kb')S(I − Kb')' + rKK'. This is Joseph's form, which stays right when r is a tiny part of s.
    /// </summary>
    /// <returns>−½ ln s; <paramref name="score"/> receives ½ innovation² / s.</returns>
    [MethodImpl(Hot)]
    public static T Shrink(T* record, int size, ReadOnlySpan<SparseMatrix.Entry> direction, T noise, T innovation, T* work, out T score)
    {
        T* matrix = record + 1 + size;
        T* gain = work + size;
        T* left = gain + size;
        Multiply(matrix, size, direction, work);
        T variance = T.Max(default, Dot(direction, work)) + noise;
        for (int row = 0; row < size; row++)
        {
            T own = gain[row] = work[row] / variance;
            record[1 + row] = T.AddProduct(record[1 + row], own, innovation);
            T sum = default;
            foreach (SparseMatrix.Entry entry in direction)
            {
                T shrunk = T.SubtractProduct(matrix[Packed.At(row, entry.Column)], own, work[entry.Column]);
                sum = T.AddProduct(sum, T.Of(entry.Value), shrunk);
            }

            left[row] = sum;
        }

        for (nint row = 0; row < size; row++)
        {
            (T own, T residue, T added) = (gain[row], left[row], noise * gain[row]);
            for (nint column = 0; column <= row; column++, matrix++)
            {
                T shrunk = T.SubtractProduct(T.SubtractProduct(*matrix, own, work[column]), residue, gain[column]);
                *matrix = T.AddProduct(shrunk, added, gain[column]);
            }

            matrix[-1] = T.Max(default, matrix[-1]);
        }

        score = T.Of(0.5) * innovation * (innovation / variance);
        return T.Of(-0.5) * LaneMath.Log(variance);
    }
}
