using Gmr.Functional.Kernels;
using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>The distribution of one coordinate of a mixture. A component without variance is a step in its CDF.</summary>
internal sealed class MarginalLaw
{
    /// <summary>Beyond this many deviations a normal tail underflows.</summary>
    private const double Reach = 39;

    /// <summary>Newton's method squares its error, so a last step this small leaves a relative error near 1e-14.</summary>
    private const double Settled = 1e-7;

    private readonly Term[] terms;

    public MarginalLaw(Packed components, int coordinate)
    {
        double total = components.TotalWeight();
        List<Term> weighted = new(components.Count);
        for (int index = 0; index < components.Count; index++)
        {
            if (components.Weight(index) > 0)
            {
                double variance = components.Covariance(index)[Packed.At(coordinate, coordinate)];
                weighted.Add(new(components.Weight(index) / total, components.Mean(index)[coordinate], Math.Sqrt(variance)));
            }
        }

        terms = [.. weighted];
    }

    public double Cdf(double value) => Math.Min(1, Tail(value, 1, 0).Mass);

    public ImmutableVector Quantiles(ReadOnlySpan<double> probabilities)
    {
        double[] quantiles = new double[probabilities.Length];
        for (int index = 0; index < quantiles.Length; index++)
        {
            double probability = probabilities[index];

            // An upper quantile is a lower one of the mirror image, where the tail keeps its digits.
            quantiles[index] = probability is > 0 and < 1
                ? probability <= 0.5 ? Solve(probability, 1) : -Solve(1 - probability, -1)
                : throw new GmrException("probability", $"must lie strictly between 0 and 1, not {Text.Exact(probability)}");
        }

        return new(quantiles);
    }

    private static double Probit(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>Newton's method on the probit of the CDF, which is nearly straight, kept inside a bracket.</summary>
    private double Solve(double probability, int side)
    {
        double target = Probit(probability);
        (double low, double high, double value) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (Term term in terms)
        {
            double own = (side * term.Mean) + (target * term.Deviation);
            (low, high, value) = (Math.Min(low, own), Math.Max(high, own), value + (term.Weight * own));
        }

        if (low == high)
        {
            return low;
        }

        // One step below, so that a point mass at the lowest quantile can still be the answer.
        (low, value) = (Math.BitDecrement(low), Math.Clamp(value, low, high));
        for (double lastMove = double.PositiveInfinity; ;)
        {
            (double mass, double density) = Tail(value, side, probability * 1e-16 / terms.Length);
            (low, high) = mass > probability || (mass == probability && side > 0) ? (low, value) : (value, high);
            double probit = Probit(Math.Min(mass, 1));
            double next = value + ((target - probit) * Math.Exp(-0.5 * probit * probit) * Constants.InvSqrt2Pi / density);
            if (next >= low && next <= high && Math.Abs(target - probit) < Settled && IsSmoothOver(value, next))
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

            (lastMove, value) = (Math.Abs(next - value), next);
        }
    }

    /// <summary>Whether a move is small beside every component that it touches, so that the CDF is straight along it.</summary>
    private bool IsSmoothOver(double from, double to)
    {
        double move = Math.Abs(to - from);
        foreach (Term term in terms)
        {
            if (move > 1e-5 * term.Deviation && Math.Abs(Math.Abs(from) - Math.Abs(term.Mean)) <= move + (Reach * term.Deviation))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The mass of side × x up to a value, and the density there, ignoring weights below <paramref name="negligible"/>.</summary>
    private (double Mass, double Density) Tail(double value, int side, double negligible)
    {
        (double mass, double density) = (0, 0);
        foreach (Term term in terms)
        {
            double distance = value - (side * term.Mean);
            if (distance >= Reach * term.Deviation)
            {
                mass += term.Weight;
            }
            else if (distance > -Reach * term.Deviation && term.Weight > negligible)
            {
                double score = distance / term.Deviation;
                mass += 0.5 * term.Weight * SpecialFunctions.Erfc(-score * Constants.Sqrt1Over2);
                density += term.Weight * Math.Exp(-0.5 * score * score) / term.Deviation;
            }
        }

        return (mass, density * Constants.InvSqrt2Pi);
    }

    private readonly record struct Term(double Weight, double Mean, double Deviation);
}
