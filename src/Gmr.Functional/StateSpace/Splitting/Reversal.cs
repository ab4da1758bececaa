using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>
/// A mixture of joint Gaussians of a later state and an earlier one, from which the earlier is drawn given the later.
/// Each is factorised once, later state first, so any covariance may be singular.
/// </summary>
internal sealed unsafe class Reversal
{
    /// <summary>A point lies on a singular component if it is off it by less than this share of its size.</summary>
    private const double Agreement = 1e-7;

    private readonly Packed joints;
    private readonly int size;
    private readonly int[] ranks;
    private readonly double[] logMasses, misfits, scratch;

    /// <summary>Takes the log-weighted records over.</summary>
    public Reversal(Packed joints)
    {
        this.joints = joints;
        size = joints.Dimension / 2;
        ranks = new int[joints.Count];
        logMasses = new double[joints.Count];
        misfits = new double[joints.Count];
        scratch = new double[3 * size];
        for (int index = 0; index < joints.Count; index++)
        {
            fixed (double* factor = joints.Covariance(index))
            {
                Factor(factor, 2 * size);
                joints.Weight(index) += LogPeak(factor, size);
                ranks[index] = Rank(factor, size);
            }
        }
    }

    /// <summary>Draws a component and the earlier state. It returns the component's index, or −1 if none is possible.</summary>
    /// <param name="later">The later state.</param>
    /// <param name="among">The components to choose from.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="earlier">Receives the draw.</param>
    [MethodImpl(Jit.Hot)]
    public int Draw(ReadOnlySpan<double> later, Range among, Random random, Span<double> earlier)
    {
        (int first, int count) = among.GetOffsetAndLength(joints.Count);
        fixed (double* point = later, records = joints.Data, whitened = scratch)
        {
            for (int index = first; index < first + count; index++)
            {
                Weigh(records + (index * joints.Stride), index, point, whitened);
            }

            int chosen = Choose(first, count, random.NextDouble());
            if (chosen < 0)
            {
                return chosen;
            }

            double* record = records + (chosen * joints.Stride);
            Weigh(record, chosen, point, whitened);
            for (int row = size; row < 2 * size; row++)
            {
                whitened[row] = Normal.Sample(random, 0, 1);
                earlier[row - size] = record[1 + row] + Dot(record + 1 + (2 * size) + Packed.Triangle(row), whitened, row + 1);
            }

            return chosen;
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Weigh(double* record, int index, double* point, double* whitened)
    {
        double* factor = record + 1 + (2 * size);
        double* deviation = whitened + (2 * size);
        Move(point, -1, record + 1, deviation, size);
        Copy(deviation, whitened, size);
        logMasses[index] = record[0] - (0.5 * Whiten(factor, size, whitened));
        misfits[index] = Math.Max(Agreement, ranks[index] == size ? 0 : Misfit(factor, size, deviation, whitened, point));
    }

    /// <summary>
    /// Among the components that the point lies on, those of least rank give it a probability where the others give a density.
    /// </summary>
    private int Choose(int first, int count, double level)
    {
        int best = -1;
        for (int index = first; index < first + count; index++)
        {
            best = logMasses[index] > double.NegativeInfinity && (best < 0 || IsBetter(index, best)) ? index : best;
        }

        if (best < 0)
        {
            return best;
        }

        double top = logMasses[best];
        Span<double> cumulative = logMasses.AsSpan(first, count);
        double total = 0;
        for (int index = 0; index < count; index++)
        {
            bool isRival = misfits[first + index] == misfits[best] && ranks[first + index] == ranks[best] && cumulative[index] > top - 40;
            cumulative[index] = total += isRival ? Math.Exp(cumulative[index] - top) : 0;
        }

        int chosen = 0;
        while (chosen < count && cumulative[chosen] <= level * total)
        {
            chosen++;
        }

        return chosen < count ? first + chosen : best;
    }

    private bool IsBetter(int index, int best) =>
        misfits[index] != misfits[best] ? misfits[index] < misfits[best]
        : ranks[index] != ranks[best] ? ranks[index] < ranks[best]
        : logMasses[index] > logMasses[best];
}
