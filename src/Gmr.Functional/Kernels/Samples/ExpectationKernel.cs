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

/// <inheritdoc/>
internal sealed unsafe class ExpectationKernel<T> : ExpectationKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>The least logarithm of a share, which keeps products clear of the slow subnormal numbers.</summary>
    private const double LeastShare = -300;

    [MethodImpl(Jit.Hot)]
    public override double Expect(SampleRows rows, Factors mixture, Packed sums)
    {
        (int count, int size, int stride) = (mixture.Count, mixture.Dimension, sums.Stride);
        using Arena arena = Arena.Rent();
        T* totals = arena.Take<T>((long)count * stride);
        T* shares = arena.Take<T>(count);
        T* point = arena.Take<T>(3 * size);
        T* cell = point + size;
        T* work = cell + size;
        double* cellCosts = arena.Take<double>(count * size);
        new Span<T>(totals, count * stride).Clear();
        FillCellCosts(mixture, new(cellCosts, count * size));
        T logLikelihood = default;
        fixed (double* records = mixture.Records.Data, points = rows.Points, cells = rows.Cells, counts = rows.Counts)
        {
            for (nint start = 0; start < rows.Length; start += T.Count)
            {
                for (nint axis = 0; axis < size; axis++)
                {
                    point[axis] = Unsafe.ReadUnaligned<T>(points + (axis * rows.Length) + start);
                    cell[axis] = Unsafe.ReadUnaligned<T>(cells + (axis * rows.Length) + start);
                }

                T top = T.Of(double.MinValue);
                for (nint index = 0; index < count; index++)
                {
                    shares[index] = LogTerm(records + (index * stride), cellCosts + (index * size), point, cell, work, size);
                    top = T.Max(shares[index], top);
                }

                T sum = default;
                for (nint index = 0; index < count; index++)
                {
                    shares[index] = LaneMath.Exp(T.Max(shares[index] - top, T.Of(LeastShare)));
                    sum += shares[index];
                }

                T weight = Unsafe.ReadUnaligned<T>(counts + start);
                logLikelihood = T.AddProduct(logLikelihood, weight, top + LaneMath.Log(sum));
                weight /= sum;
                for (nint index = 0; index < count; index++)
                {
                    Add(totals + (index * stride), weight * shares[index], records + (index * stride) + 1, point, cell, work, size);
                }
            }
        }

        for (int entry = 0; entry < count * stride; entry++)
        {
            sums.Data[entry] = T.Sum(totals[entry]);
        }

        return T.Sum(logLikelihood) / rows.Total;
    }

    [MethodImpl(Jit.Inline)]
    private static T LogTerm(double* record, double* cellCosts, T* point, T* cell, T* whitened, nint size)
    {
        double* root = record + 1 + size;
        T square = default;
        T log = T.Of(record[0]);
        for (nint row = 0; row < size; row++)
        {
            T rest = point[row] - T.Of(record[1 + row]);
            for (nint column = 0; column < row; column++)
            {
                rest = T.SubtractProduct(rest, T.Of(*root++), whitened[column]);
            }

            whitened[row] = rest *= T.Of(*root++);
            square = T.AddProduct(square, rest, rest);
            log = T.SubtractProduct(log, T.Of(cellCosts[row]), cell[row]);
        }

        return T.SubtractProduct(log, T.Of(0.5), square);
    }

    [MethodImpl(Jit.Inline)]
    private static void Add(T* totals, T share, double* mean, T* point, T* cell, T* deviation, nint size)
    {
        T* second = totals + 1 + size;
        totals[0] += share;
        for (nint row = 0; row < size; row++)
        {
            T apart = deviation[row] = point[row] - T.Of(mean[row]);
            T weighted = share * apart;
            totals[1 + row] += weighted;
            for (nint column = 0; column < row; column++, second++)
            {
                *second = T.AddProduct(*second, weighted, deviation[column]);
            }

            *second = T.AddProduct(T.AddProduct(*second, weighted, apart), share, cell[row]);
            second++;
        }
    }
}
