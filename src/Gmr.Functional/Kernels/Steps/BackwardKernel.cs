using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Likelihood terms exp(c + h'e − ½ e'Le), stored as records (c, h, L). Neither F nor GQG' is ever inverted.</summary>
internal static unsafe class BackwardKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Absorbs an observation into every term, and steps back through every shock and the transition.</summary>
    /// <param name="terms">The likelihood of the later observations.</param>
    /// <param name="evidence">The likelihood of this one, a term for each component of its noise.</param>
    /// <param name="dynamics">What leads into this step.</param>
    /// <param name="drift">F × the earlier centre − this centre.</param>
    [MethodImpl(Hot)]
    public static Packed Retreat(Packed terms, Packed evidence, Dynamics dynamics, ReadOnlySpan<double> drift)
    {
        (int size, int width, int count) = (terms.Dimension, terms.Stride, terms.Count * evidence.Count * dynamics.Shocks.Count);
        Packed earlier = new(count, size, GC.AllocateUninitializedArray<double>(count * width));
        using Arena arena = Arena.Rent();
        T* later = arena.Take<T>((3 * width) + (3 * size));
        T* term = later + width;
        T* mapped = term + width;
        T* work = mapped + width;
        for (int first = 0; first < terms.Count; first += T.Count)
        {
            Records<T>.Load(terms, first, later);
            for (int shock = 0, at = first; shock < dynamics.Shocks.Count; shock++)
            {
                SparseMatrix directions = dynamics.Directions[shock];
                for (int index = 0; index < evidence.Count; index++, at += terms.Count)
                {
                    Records<T>.Add(later, dynamics.LogWeights[shock] + evidence.Weight(index), evidence[index], term);
                    for (int row = 0; row < directions.Rows; row++)
                    {
                        T slope = Records<T>.Dot(directions[row], term + 1);
                        T logScale = Records<T>.Shrink(term, size, directions[row], T.Of(1), default(T) - slope, work, out T score);
                        term[0] += logScale + score;
                    }

                    // Recentring comes after the noise has widened the term, so that a large shift cancels nothing.
                    ReadOnlySpan<double> mean = dynamics.Shocks.Mean(shock);
                    for (int row = 0; row < size; row++)
                    {
                        work[row] = T.Of(drift[row] + mean[row]);
                    }

                    Recentre(term, size, work, work + size);
                    Records<T>.Map(dynamics.Transposed, term, mapped, work);
                    Records<T>.Store(mapped, earlier, at, terms.Count - first);
                }
            }
        }

        return earlier;
    }

    /// <summary>
    /// Multiplies terms by the reference N(0, CC'), to give log-weighted Gaussians in u with e = Cu, or divides it out again.
    /// </summary>
    /// <param name="records">Likelihood terms, or Gaussians.</param>
    /// <param name="map">C' one way, and the transpose of its left inverse the other.</param>
    /// <param name="toDensities">Which way.</param>
    [MethodImpl(Hot)]
    public static Packed Convert(Packed records, SparseMatrix map, bool toDensities)
    {
        Packed converted = new(records.Count, map.Rows);
        (int rank, int size) = toDensities ? (map.Rows, map.Columns) : (map.Columns, map.Rows);
        using Arena arena = Arena.Rent();
        T* whole = arena.Take<T>((2 * Packed.Width(size)) + (3 * size));
        T* white = whole + Packed.Width(size);
        T* work = white + Packed.Width(size);
        T* matrix = white + 1 + rank;
        for (int first = 0; first < records.Count; first += T.Count)
        {
            Records<T>.Load(records, first, toDensities ? whole : white);
            if (toDensities)
            {
                Records<T>.Map(map, whole, white, work);
                AddToDiagonal(matrix, rank, 1);
            }

            Symmetric<T>.Factor(matrix, rank, rank, work);
            T logDeterminant = Symmetric<T>.WideLogDeterminant(matrix, rank);
            Symmetric<T>.Invert(matrix, rank, work);
            T square = Symmetric<T>.Multiply(matrix, rank, white + 1, work);
            Symmetric<T>.Copy(work, white + 1, rank);
            white[0] += (T.Of(toDensities ? 0.5 : -0.5) * square) - (T.Of(0.5) * logDeterminant);
            if (!toDensities)
            {
                AddToDiagonal(matrix, rank, -1);
                Records<T>.Map(map, white, whole, work);
            }

            Records<T>.Store(toDensities ? white : whole, converted, first, records.Count - first);
        }

        return converted;
    }

    /// <summary>Measures a term's e from a centre that is <paramref name="shift"/> further on.</summary>
    [MethodImpl(Inline)]
    public static void Recentre(T* term, int size, T* shift, T* work)
    {
        T square = Symmetric<T>.Multiply(term + 1 + size, size, shift, work);
        term[0] += T.AddProduct(Symmetric<T>.Dot(term + 1, shift, size), T.Of(-0.5), square);
        for (nint row = 0; row < size; row++)
        {
            term[1 + row] -= work[row];
        }
    }

    [MethodImpl(Inline)]
    private static void AddToDiagonal(T* matrix, int size, double amount)
    {
        for (int row = 0; row < size; row++)
        {
            matrix[Packed.Triangle(row) + row] += T.Of(amount);
        }
    }
}
