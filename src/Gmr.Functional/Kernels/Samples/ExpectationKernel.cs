using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Gmr.Functional.Kernels;

/// <summary>EM's expectation step, with lanes running across samples.</summary>
internal abstract class ExpectationKernel
{
    public static ExpectationKernel Widest { get; } = (Vector512.IsHardwareAccelerated, Vector256.IsHardwareAccelerated) switch
    {
        (true, _) => new ExpectationKernel<Lanes512>(),
        (_, true) => new ExpectationKernel<Lanes256>(),
        _ => new ExpectationKernel<Lanes128>(),
    };

    /// <summary>
    /// Shares each sample among the components, and returns the mean log-density, averaged over each sample's cell. Each record
    /// of <paramref name="sums"/> gets the sums of 1, δ and δδ' + cell over its share, with δ measured from its present mean.
    /// </summary>
    public abstract double Expect(SampleRows rows, Factors mixture, Packed sums);

    /// <summary>Half the diagonal of each Σ⁻¹: what a cell's variance along each axis takes from the log-density.</summary>
    protected static void FillCellCosts(Factors mixture, Span<double> costs)
    {
        int size = mixture.Dimension;
        Span<double> whitened = stackalloc double[size];
        for (int entry = 0; entry < costs.Length; entry++)
        {
            ReadOnlySpan<double> root = mixture.Records.Covariance(entry / size);
            for (int row = 0; row < size; row++)
            {
                double unit = row == entry % size ? 1 : 0;
                whitened[row] = (unit - Moments.Dot(root.Slice(Packed.Triangle(row), row), whitened)) * root[Packed.At(row, row)];
            }

            costs[entry] = 0.5 * Moments.Dot(whitened, whitened);
        }
    }
}

/// <summary>It takes samples a batch at a time, so that every innermost loop runs along a row, whatever the dimension.</summary>
internal sealed unsafe class ExpectationKernel<T> : ExpectationKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>The least logarithm of a share, which keeps products clear of the slow subnormal numbers.</summary>
    private const double LeastShare = -300;

    /// <summary>Vectors in a row of a batch.</summary>
    private static nint Pitch => SampleRows.Batch / T.Count;

    public override double Expect(SampleRows rows, Factors mixture, Packed sums)
    {
        (int count, int size, int stride) = (mixture.Count, mixture.Dimension, sums.Stride);
        using Arena arena = Arena.Rent();
        T* totals = arena.Take<T>((long)count * stride);
        T* shares = arena.Take<T>(count * Pitch);
        T* batch = arena.Take<T>(rows.Height * Pitch);
        T* work = arena.Take<T>((size + 2) * Pitch);
        double* cellCosts = arena.Take<double>(count * size);
        new Span<T>(totals, count * stride).Clear();
        FillCellCosts(mixture, new(cellCosts, count * size));
        double logLikelihood = 0;
        fixed (double* records = mixture.Records.Data)
        {
            for (int start = 0; start < rows.Length; start += SampleRows.Batch)
            {
                rows.BatchAt(start).CopyTo(new(batch, rows.Height * SampleRows.Batch));
                for (int index = 0; index < count; index++)
                {
                    LogTerms(records + (index * stride), cellCosts + (index * size), batch, work, size, shares + (index * Pitch));
                }

                logLikelihood += Share(shares, count, batch, work);
                for (int index = 0; index < count; index++)
                {
                    Add(totals + (index * stride), shares + (index * Pitch), records + (index * stride) + 1, batch, work, size);
                }
            }
        }

        for (int entry = 0; entry < count * stride; entry++)
        {
            sums.Data[entry] = T.Sum(totals[entry]);
        }

        return logLikelihood / rows.Total;
    }

    /// <summary>One component's term of the density at each sample, as a logarithm.</summary>
    [MethodImpl(Jit.Hot)]
    private static void LogTerms(double* record, double* cellCosts, T* batch, T* whitened, nint size, T* logs)
    {
        new Span<T>(logs, (int)Pitch).Fill(T.Of(record[0]));
        double* root = record + 1 + size;
        for (nint row = 0; row < size; root += ++row)
        {
            T* points = batch + ((1 + row) * Pitch);
            T* cells = points + (size * Pitch);
            (T mean, T scale, T cost, T half) = (T.Of(record[1 + row]), T.Of(root[row]), T.Of(cellCosts[row]), T.Of(0.5));
            for (nint at = 0; at < Pitch; at += 2)
            {
                (T even, T odd) = (points[at] - mean, points[at + 1] - mean);
                T* earlier = whitened + at;
                for (nint column = 0; column < row; column++, earlier += Pitch)
                {
                    even = T.SubtractProduct(even, T.Of(root[column]), earlier[0]);
                    odd = T.SubtractProduct(odd, T.Of(root[column]), earlier[1]);
                }

                earlier[0] = even *= scale;
                earlier[1] = odd *= scale;
                logs[at] = T.SubtractProduct(T.SubtractProduct(logs[at], cost, cells[at]), half * even, even);
                logs[at + 1] = T.SubtractProduct(T.SubtractProduct(logs[at + 1], cost, cells[at + 1]), half * odd, odd);
            }
        }
    }

    /// <summary>Turns the logarithms into each component's part of each sample's count, and returns their log-likelihood.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Share(T* shares, nint components, T* counts, T* work)
    {
        T* tops = work;
        T* sums = work + Pitch;
        T* end = shares + (components * Pitch);
        new Span<T>(tops, (int)Pitch).Fill(T.Of(double.MinValue));
        new Span<T>(sums, (int)Pitch).Clear();
        for (T* row = shares; row < end; row += Pitch)
        {
            for (nint at = 0; at < Pitch; at++)
            {
                tops[at] = T.Max(row[at], tops[at]);
            }
        }

        for (T* row = shares; row < end; row += Pitch)
        {
            for (nint at = 0; at < Pitch; at++)
            {
                sums[at] += row[at] = LaneMath.Exp(T.Max(row[at] - tops[at], T.Of(LeastShare)));
            }
        }

        T logLikelihood = default;
        for (nint at = 0; at < Pitch; at++)
        {
            logLikelihood = T.AddProduct(logLikelihood, counts[at], tops[at] + LaneMath.Log(sums[at]));
            T factor = counts[at] / sums[at];
            for (T* share = shares + at; share < end; share += Pitch)
            {
                *share *= factor;
            }
        }

        return T.Sum(logLikelihood);
    }

    /// <summary>Adds one component's shares of the batch to its sums.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Add(T* totals, T* shares, double* mean, T* batch, T* deviations, nint size)
    {
        T* weighted = deviations + (size * Pitch);
        T* second = totals + 1 + size;
        for (nint row = 0; row < size; second += ++row)
        {
            T* points = batch + ((1 + row) * Pitch);
            T* cells = points + (size * Pitch);
            T* apart = deviations + (row * Pitch);
            (T centre, T count, T first, T square) = (T.Of(mean[row]), default, default, default);
            for (nint at = 0; at < Pitch; at++)
            {
                T deviation = apart[at] = points[at] - centre;
                T product = weighted[at] = shares[at] * deviation;
                count += shares[at];
                first += product;
                square += T.AddProduct(product * deviation, shares[at], cells[at]);
            }

            totals[0] += row == 0 ? count : default;
            totals[1 + row] += first;
            second[row] += square;
            for (nint column = 0; column < row; column++)
            {
                second[column] += Dot(weighted, deviations + (column * Pitch));
            }
        }
    }

    /// <summary>Four sums at once, so that none waits on another.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Dot(T* left, T* right)
    {
        (T first, T second, T third, T fourth) = (default, default, default, default);
        for (nint at = 0; at < Pitch; at += 4)
        {
            first = T.AddProduct(first, left[at], right[at]);
            second = T.AddProduct(second, left[at + 1], right[at + 1]);
            third = T.AddProduct(third, left[at + 2], right[at + 2]);
            fourth = T.AddProduct(fourth, left[at + 3], right[at + 3]);
        }

        return first + second + (third + fourth);
    }
}
