using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>Between log-weights, in which nothing underflows, and the shares that merging needs.</summary>
internal static unsafe class WeightKernel<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Makes the records' log-weights those of shares that sum to one, writes the shares, and returns the logarithm
    /// of the former total. If that is not finite, nothing else means anything.
    /// </summary>
    [MethodImpl(Hot)]
    public static double Normalise(Packed records, Span<double> shares)
    {
        if (records.Count == 1)
        {
            double only = records.Weight(0);
            records.Weight(0) = double.IsFinite(only) ? 0 : only;
            shares[0] = double.IsFinite(only) ? 1 : 0;
            return only;
        }

        using Arena arena = Arena.Rent();
        int blocks = (records.Count + T.Count - 1) / T.Count;
        T* lanes = arena.Take<T>(blocks);
        double* values = (double*)lanes;
        lanes[blocks - 1] = T.Of(double.NegativeInfinity);
        (double top, bool broken) = (double.NegativeInfinity, false);
        for (int index = 0; index < records.Count; index++)
        {
            double logWeight = values[index] = records.Weight(index);
            top = double.MaxNative(top, logWeight);
            broken |= double.IsNaN(logWeight);
        }

        if (broken || !double.IsFinite(top))
        {
            return broken ? double.NaN : top;
        }

        for (int block = 0; block < blocks; block++)
        {
            T exponent = lanes[block] - T.Of(top);
            lanes[block] = T.IfLess(exponent, T.Of(-690), default, LaneMath.Exp(exponent));
        }

        // Summed in order, so that the result is the same at every vector width.
        double total = 0;
        for (int index = 0; index < records.Count; index++)
        {
            total += values[index];
        }

        (double logTotal, double reciprocal) = (Math.Log(total), 1 / total);
        for (int index = 0; index < records.Count; index++)
        {
            records.Weight(index) = records.Weight(index) - top - logTotal;
            shares[index] = values[index] * reciprocal;
        }

        return top + logTotal;
    }

    /// <summary>Replaces positive weights with their logarithms.</summary>
    [MethodImpl(Hot)]
    public static void TakeLogarithms(Packed records)
    {
        for (int first = 0; first < records.Count; first += T.Count)
        {
            T lanes = T.Of(1);
            int count = Math.Min(T.Count, records.Count - first);
            for (int lane = 0; lane < count; lane++)
            {
                ((double*)&lanes)[lane] = records.Weight(first + lane);
            }

            lanes = LaneMath.Log(lanes);
            for (int lane = 0; lane < count; lane++)
            {
                records.Weight(first + lane) = ((double*)&lanes)[lane];
            }
        }
    }
}
