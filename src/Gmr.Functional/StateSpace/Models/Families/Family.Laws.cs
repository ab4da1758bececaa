using Gmr.Functional.Kernels;

namespace Gmr.Functional;

public sealed partial record Family
{
    /// <summary>A piece of a signal is no wider, so its mean count lies eight deviations from zero and from the trials.</summary>
    private const double WidestPiece = 1.0 / 8;

    /// <summary>The skew of the mean count is negligible where the signal is this narrow.</summary>
    private const double Straight = 1.0 / 32;

    /// <summary>Keeps the square of a mean count finite.</summary>
    private const double LargestSignal = 300;

    /// <summary>Beyond this a count's log-probability is mostly rounding, so all the rest of the mass lies here.</summary>
    private const double LargestListed = 1e13;

    /// <summary>Within this distance of a bound every count has its own point mass.</summary>
    private const double Few = 128;

    /// <summary>Elsewhere there are so many in each deviation.</summary>
    private const double PointsPerDeviation = 20;

    /// <summary>A point mass with a smaller share both of the chance and of the mean is left out.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The law of the mean count, for a signal with this law. The total weight is kept.</summary>
    internal Mixture Means(Mixture signal)
    {
        Packed terms = signal.Packed;
        List<double> records = [];

        // Wide components share lattices of narrow pieces, so their number does not grow with the mixture's.
        Dictionary<(double Width, double Centre), double> pieces = [];
        for (int term = 0; term < terms.Count; term++)
        {
            double deviation = Math.Sqrt(Math.Max(terms.Covariance(term)[0], 0));
            if (deviation <= Straight)
            {
                AddImage(records, terms.Weight(term), terms.Mean(term)[0], deviation);
            }
            else if (terms.Weight(term) > 0)
            {
                Spread(pieces, terms.Weight(term), terms.Mean(term)[0], deviation);
            }
        }

        foreach (((double width, double centre), double weight) in pieces)
        {
            AddImage(records, weight, centre, width);
        }

        return new(new Packed(records.Count / 3, 1, [.. records]));
    }

    /// <summary>
    /// The law of the count, for a signal with this law, as point masses at whole numbers. Where the counts are many, each stands
    /// for its neighbours too. The total weight is kept.
    /// </summary>
    internal Mixture Observed(Mixture signal)
    {
        Line[] lines = [.. signal.Components.Where(part => part.Weight > 0).Select(LineOf)];
        double last = Trials ?? Math.Min(lines.Max(Reach), LargestListed);
        List<(double Count, double Mass)> points = [];
        for (double first = 0, width; first <= last; first += width)
        {
            double half = HalfWidth(lines, first);
            double count = first + half, constant = LogConstant(count);
            width = 1 + (2 * half);
            double chance = lines.Sum(line => line.Weight * Math.Exp(constant + Tilt(count, line.Mean, line.Variance).LogTotal));
            points.Add((count, width * chance));
        }

        if (last == LargestListed)
        {
            points.Add((LargestListed, lines.Sum(line => line.Weight * Beyond(line))));
        }

        double mass = points.Sum(point => point.Mass), moment = points.Sum(point => point.Mass * point.Count);
        points.RemoveAll(point => point.Mass <= Negligible * mass && point.Mass * point.Count <= Negligible * moment);
        double scale = signal.TotalWeight / points.Sum(point => point.Mass);
        return new(new Packed(points.Count, 1, [.. points.SelectMany(point => new[] { point.Mass * scale, point.Count, 0 })]));
    }

    /// <summary>The chance that the mean count passes the last point mass.</summary>
    private static double Beyond(Line line) =>
        MathNet.Numerics.SpecialFunctions.Erfc((Math.Log(LargestListed) - line.Mean) / Math.Sqrt(2 * line.Variance)) / 2;

    private static double PowerOfTwoBelow(double value) => Math.ScaleB(1, Math.ILogB(value));

    private static Line LineOf(Component part) => new(part.Weight, part.Mean[0], Math.Max(part.Covariance[0, 0], 0));

    private void Spread(Dictionary<(double, double), double> pieces, double weight, double mean, double deviation)
    {
        double width = Math.Min(PowerOfTwoBelow(deviation / 2), WidestPiece);
        double stride = 1.5 * Math.Max(width, PowerOfTwoBelow(deviation / 32));
        double between = Math.Sqrt((deviation * deviation) - (width * width));

        // A light component need not reach far. The mean and the variance of exp(s) come from further up than the mass.
        double reach = Math.Sqrt(Math.Max(36 + (2 * Math.Log(weight)), 9));
        double further = Trials is null ? Math.Min(2 * deviation, 6) : 0;
        double first = Math.Ceiling((mean - (reach * between)) / stride);
        Span<double> shares = stackalloc double[1 + (int)(((2 * reach) + further) * between / stride)];
        double total = 0;
        for (int node = 0; node < shares.Length; node++)
        {
            double score = (((first + node) * stride) - mean) / between;
            total += shares[node] = Math.Exp(-score * score / 2);
        }

        for (int node = 0; node < shares.Length; node++)
        {
            (double, double) key = (width, (first + node) * stride);
            pieces[key] = pieces.GetValueOrDefault(key) + (weight * shares[node] / total);
        }
    }

    /// <summary>The moments of the mean count on a narrow piece.</summary>
    private void AddImage(List<double> records, double weight, double centre, double deviation)
    {
        (double mean, double variance) = ThreePoints.MomentsOf(MeanAt, Math.Min(centre, LargestSignal), deviation);
        records.AddRange(weight, mean, variance);
    }

    /// <summary>A count beyond which a component has neither mass nor a share of its mean.</summary>
    private double Reach(Line line)
    {
        double deviation = Math.Sqrt(line.Variance);
        double mean = MeanAt(line.Mean + (deviation * (6 + Math.Min(deviation, 6))));
        return mean + (8 * Deviation(mean, 0)) + (25 * (1 + (mean / Size ?? 0)));
    }

    /// <summary>About that of a count with this mean, where the signal has this variance.</summary>
    private double Deviation(double mean, double variance)
    {
        double slope = mean * (1 - (mean / Trials ?? 0));
        return Math.Sqrt(slope + (mean * mean / Size ?? 0) + (slope * slope * Math.Min(variance, 1)));
    }

    /// <summary>How many counts on either side the next point mass stands for.</summary>
    private double HalfWidth(Line[] lines, double count)
    {
        double scale = Math.Min(count, Trials - count ?? count);
        if (scale < Few)
        {
            return 0;
        }

        foreach (Line line in lines)
        {
            double deviation = Deviation(count, line.Variance);
            scale = Math.Min(scale, Math.Max(deviation, Math.Abs(count - MeanAt(line.Mean)) - (4 * deviation)));
        }

        return Math.Floor(scale / (2 * PointsPerDeviation));
    }

    private readonly record struct Line(double Weight, double Mean, double Variance);
}
