using Gmr.Functional.Kernels;
using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>The distribution of one coordinate of a mixture. A component without variance is a step in its CDF.</summary>
internal sealed class MarginalLaw
{
    /// <summary>Halley's method cubes its error, so a step from this relative error in the mass leaves one near 1e-13.</summary>
    private const double Settled = 5e-5;

    /// <summary>A move of this share of a component's deviation sees it as a parabola.</summary>
    private const double SmallMove = 1e-4;

    private readonly LineTerms terms;
    private readonly double narrowest = double.PositiveInfinity;

    public MarginalLaw(Packed components, int coordinate)
    {
        double total = 0;
        int count = 0;
        for (int index = 0; index < components.Count; index++)
        {
            total += components.Weight(index);
            count += components.Weight(index) > 0 ? 1 : 0;
        }

        terms = new(count);
        Span<double> weights = terms.Weights, means = terms.Means, deviations = terms.Deviations, scales = terms.Scales;
        for (int index = 0, term = 0; term < count; index++)
        {
            if (components.Weight(index) > 0)
            {
                double deviation = Math.Sqrt(Math.Max(components.Covariance(index)[Packed.At(coordinate, coordinate)], 0));
                weights[term] = components.Weight(index) / total;
                means[term] = components.Mean(index)[coordinate];
                deviations[term] = deviation;
                scales[term++] = deviation > 0 ? 1 / deviation : 0;
                narrowest = double.MinNative(narrowest, deviation);
            }
        }
    }

    public double Cdf(double value) => Math.Min(1, TailKernel.Widest.At(terms, value, 1).Mass);

    public ImmutableVector Quantiles(ReadOnlySpan<double> probabilities)
    {
        double[] quantiles = new double[probabilities.Length];
        for (int index = 0; index < quantiles.Length; index++)
        {
            double probability = probabilities[index];
            if (probability is not (> 0 and < 1))
            {
                throw new GmrException("probability", $"must lie strictly between 0 and 1, not {Text.Exact(probability)}");
            }

            // An upper quantile is a lower one of the mirror image, where the tail keeps its digits.
            quantiles[index] = probability <= 0.5 ? Solve(probability, 1) : -Solve(1 - probability, -1);
        }

        return new(quantiles);
    }

    private static double Probit(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>
    /// Halley's step, or Newton's where the curve bends too much for it. Far from the answer the curve is the probit of the CDF,
    /// which is nearly straight; near it the CDF itself does as well.
    /// </summary>
    private static double Step(Tail tail, double probability, double target)
    {
        double rise = probability - tail.Mass, bend = 0;
        if (Math.Abs(rise) > 0.1 * probability)
        {
            double probit = Probit(Math.Min(tail.Mass, 1));
            rise = (target - probit) * Math.Exp(-0.5 * probit * probit) * Constants.InvSqrt2Pi;
            bend = 0.5 * probit * (target - probit);
        }

        double newton = rise / tail.Density;
        bend += 0.5 * newton * (tail.Slope / tail.Density);
        return Math.Abs(bend) < 0.5 ? newton / (1 + bend) : newton;
    }

    /// <summary>Steps towards a quantile of side × x, and halves a bracket whenever a step does badly.</summary>
    private double Solve(double probability, int side)
    {
        double target = Probit(probability);
        (double low, double high, double value) = OwnQuantiles(target, side);
        if (low == high)
        {
            return low;
        }

        // One step below, so that a point mass at the lowest quantile can still be the answer.
        value = Math.Clamp(value, low, high);
        low = Math.BitDecrement(low);
        for (double lastMove = double.PositiveInfinity; ;)
        {
            Tail tail = TailKernel.Widest.At(terms, value, side);
            bool isPast = tail.Mass > probability || (tail.Mass == probability && side > 0);
            (low, high) = isPast ? (low, value) : (value, high);
            double next = value + Step(tail, probability, target);
            bool isSettled = Math.Abs(tail.Mass - probability) <= Settled * probability;
            if (isSettled && next >= low && next <= high && IsSmoothOver(value, next))
            {
                return next;
            }

            if (!(next > low && next < high && Math.Abs(next - value) < lastMove / 2))
            {
                next = (low / 2) + (high / 2);
            }

            if (next <= low || next >= high)
            {
                return high;
            }

            lastMove = Math.Abs(next - value);
            value = next;
        }
    }

    /// <summary>The least and the greatest of the components' own quantiles, which bracket the mixture's, and their mean.</summary>
    private (double Low, double High, double Mean) OwnQuantiles(double probit, double side)
    {
        ReadOnlySpan<double> weights = terms.Weights, means = terms.Means, deviations = terms.Deviations;
        double low = double.PositiveInfinity, high = double.NegativeInfinity, mean = 0;
        for (int term = 0; term < terms.Count; term++)
        {
            double own = (side * means[term]) + (probit * deviations[term]);
            low = double.MinNative(low, own);
            high = double.MaxNative(high, own);
            mean += weights[term] * own;
        }

        return (low, high, mean);
    }

    /// <summary>Whether a move is small beside every component that it touches.</summary>
    private bool IsSmoothOver(double from, double to)
    {
        double move = Math.Abs(to - from);
        for (int term = 0; term < terms.Count && move > SmallMove * narrowest; term++)
        {
            double deviation = terms.Deviations[term];
            double apart = Math.Abs(Math.Abs(from) - Math.Abs(terms.Means[term]));
            if (move > SmallMove * deviation && apart <= move + (TailKernel.Reach * deviation))
            {
                return false;
            }
        }

        return true;
    }
}
