namespace Gmr.Functional;

/// <summary>
/// L(mean) = ln ∫ p(value | s) N(s; mean, variance) ds, less <see cref="Family.LogConstant"/>; then L′, −L″, L‴ and L⁗. Given the
/// value, the signal has the mean mean + variance × Slope, and the variance variance × (1 − variance × Bend).
/// </summary>
internal readonly record struct Tilt(double LogTotal, double Slope, double Bend, double Third, double Fourth)
{
    /// <summary>Rounding must not leave a variance of zero or less.</summary>
    private const double LeastKept = 1e-13;

    /// <summary>The share of the signal's variance that the value leaves.</summary>
    public double Kept(double variance) => Math.Max(1 - (variance * Bend), LeastKept);

    /// <summary>The divergence of one Gaussian from the signal's law given the value, by Edgeworth's series.</summary>
    public double Loss(double variance)
    {
        double scale = variance / Kept(variance);
        double kurtosis = scale * scale * Fourth;
        return (scale * scale * scale * Third * Third / 12) + (kurtosis * kurtosis / 48);
    }
}

/// <summary>Integrates a count's likelihood against a Gaussian, about the mode of their product.</summary>
internal static class Tilting
{
    /// <summary>Below this variance of the product, Laplace's series is exact to rounding, and cumulants would cancel.</summary>
    private const double Narrow = 1e-4;

    /// <summary>Above it the product may be a wide Gaussian cut off by a wall, which few nodes miss.</summary>
    private const double Wide = 0.2;

    /// <summary>The trapezoid rule errs by about exp(−π² / step) on these curves.</summary>
    public const double LongestStep = 0.5;

    /// <summary>A node whose logarithm is this far below the mode's ends a walk.</summary>
    public const double Depth = 25;

    /// <summary>Beyond this deviation the nodes are wall + Vast × sinh t, so that a vague prior needs few.</summary>
    private const double Vast = 4;

    /// <summary>The step in t, which is the stride's share of the distance from the wall.</summary>
    private const double Growth = 0.1;

    public const double CentreWeight = 16.0 / 35;

    /// <summary>The positive nodes of Gauss's rule of seven points for the standard normal.</summary>
    public static ReadOnlySpan<double> Nodes => [1.1544053947399682, 2.366759410734541, 3.7504397177257425];

    public static ReadOnlySpan<double> Weights => [0.24012317860501273, 0.030757123967586496, 0.0005482688559722178];

    public static Tilt Of(CountCurve curve, double mean, double variance)
    {
        CountCurve.Point mode = Mode(curve, mean, variance, out double shift);
        double shrink = 1 / (1 + (variance * mode.Bend));
        double spread = variance * shrink;
        double pull = variance > 0 ? shift / variance : 0;
        double height = curve.Height(mode);
        double laplace = height - (shift * pull / 2) + (Math.Log(shrink) / 2);
        if (spread < Narrow)
        {
            return Series(mode, laplace, pull, shrink, spread);
        }

        double deviation = Math.Sqrt(spread);
        Powers sums = spread < Wide ? Hermite(curve, mode, pull, deviation) : Walk(curve, mode, height, pull, variance, deviation);
        (double first, double second, double third, double fourth) = sums.Cumulants();
        double scale = deviation / variance, square = scale * scale;
        double bend = (1 - (shrink * second)) / variance;

        // Where the value says next to nothing, the difference above is rounding.
        double least = Math.Max(1e-6 * mode.Bend * shrink, 1e-300);
        return new(
            laplace + Math.Log(sums.Total), pull + (scale * first), Math.Max(bend, least),
            square * scale * third, square * square * fourth);
    }

    /// <summary>Newton's method, held to the side of the root from which it cannot overshoot.</summary>
    private static CountCurve.Point Mode(CountCurve curve, double mean, double variance, out double shift)
    {
        shift = 0;
        CountCurve.Point point = curve.At(mean);
        if (curve.IsPoisson && point.Slope * variance < -4 && point.Odds > 4 * curve.Successes)
        {
            // From far above, each step would gain only one.
            shift = Math.Min(Math.Log(curve.Successes + 1 + (Math.Max(mean, 1) / variance)) - mean, 0);
            point = curve.At(mean + shift);
        }

        for (int round = 0; round < 200; round++)
        {
            double stiffness = 1 + (variance * point.Bend);
            double step = ((variance * point.Slope) - shift) / stiffness;
            if (!(step * step * stiffness > 1e-8 * Math.Min(variance, stiffness)))
            {
                break;
            }

            if (curve.IsPoisson)
            {
                step = step > 1 && curve.Successes > 0 ? Math.Min(step, curve.Peak - point.At) : step;
            }
            else if (Math.Abs(point.At) > 1e-6 && Math.Abs(step) > 1 && point.At * (point.At + step) < 0)
            {
                step = -point.At;
            }

            shift += step;
            point = curve.At(mean + shift);
        }

        return point;
    }

    private static Tilt Series(in CountCurve.Point mode, double laplace, double pull, double shrink, double spread)
    {
        double residual = mode.Slope - pull;
        double skew = mode.Third * spread;
        double logTotal = laplace + (spread * ((residual * residual / 2) + (mode.Fourth * spread / 8) + (5 * skew * skew / 24)));
        double square = shrink * shrink;
        double bend = (mode.Bend * shrink) - (square * ((mode.Fourth * spread / 2) + (skew * skew) + (skew * residual)));
        return new(
            logTotal, pull + (shrink * (residual + (skew / 2))), Math.Max(bend, 1e-300),
            square * shrink * mode.Third, square * square * (mode.Fourth + (3 * mode.Third * skew)));
    }

    private static Powers Hermite(CountCurve curve, in CountCurve.Point mode, double pull, double deviation)
    {
        Powers sums = default;
        sums.Add(0, CentreWeight);
        for (int node = 0; node < Nodes.Length; node++)
        {
            double step = deviation * Nodes[node];
            double growth = Math.Exp(step);
            double even = mode.Bend * step * step / 2, odd = (mode.Slope - pull) * step;
            sums.Add(Nodes[node], Weights[node] * Math.Exp(even + odd - curve.Sag(mode, step, growth)));
            sums.Add(-Nodes[node], Weights[node] * Math.Exp(even - odd - curve.Sag(mode, -step, 1 / growth)));
        }

        return sums;
    }

    private static Powers Walk(CountCurve curve, in CountCurve.Point mode, double height, double pull, double variance, double deviation)
    {
        double fromWall = mode.At - curve.Wall(mode.At);
        double longest = 0.8 * deviation;
        bool isVast = deviation > Vast, widens = isVast && Growth * Math.Abs(fromWall) < longest;
        double even = isVast ? longest : Math.Min(longest, LongestStep);
        double start = widens ? Math.Asinh(fromWall / Vast) : 0;
        double unit = 1 / (deviation * Math.Sqrt(Math.Tau));
        Powers sums = default;
        for (int side = -1; side <= 1; side += 2)
        {
            double fall = 0;
            for (int node = Math.Min(side, 0); fall < Depth; node += side)
            {
                double along = start + (node * Growth);
                double step = widens ? (Vast * Math.Sinh(along)) - fromWall : node * even;
                double stride = widens ? Vast * Growth * Math.Cosh(along) : even;
                fall = height - curve.Height(curve.At(mode.At + step)) + (step * (pull + (step / (2 * variance))));
                sums.Add(step / deviation, unit * stride * Math.Exp(-fall));
            }
        }

        return sums;
    }

    /// <summary>Weighted sums of a node's powers.</summary>
    private struct Powers
    {
        private double first, second, third, fourth;

        public double Total { get; private set; }

        public void Add(double node, double weight)
        {
            double square = node * node;
            Total += weight;
            first += weight * node;
            second += weight * square;
            third += weight * square * node;
            fourth += weight * square * square;
        }

        public readonly (double, double, double, double) Cumulants()
        {
            double share = 1 / Total;
            double mean = first * share, square = mean * mean;
            double variance = (second * share) - square;
            double skew = (third * share) - (mean * ((3 * variance) + square));
            double central = (fourth * share) - (4 * mean * skew) - (square * ((6 * variance) + square));
            return (mean, variance, skew, central - (3 * variance * variance));
        }
    }
}
