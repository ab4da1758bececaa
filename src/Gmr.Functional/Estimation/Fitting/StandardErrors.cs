using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The doubt in fitted numbers, from the curvature of the objective at its top.</summary>
internal static class StandardErrors
{
    private const double Step = 0.01;

    /// <summary>A variance is at its bound if its coordinate is within this many of its own deviations of zero.</summary>
    private const double AtTheFold = 0.5;

    /// <summary>One for each value; null for one that is given, at a bound, or not determined.</summary>
    /// <param name="objective">What was maximised.</param>
    /// <param name="point">Its top.</param>
    /// <param name="isFolded">Whether a coordinate's bound is at zero.</param>
    /// <param name="values">The numbers at a point.</param>
    public static double?[] Of(Objective objective, double[] point, Func<int, bool> isFolded, Func<double[], double[]> values)
    {
        double[] Moved(int index, double by) => [.. point.Select((coordinate, other) => other == index ? coordinate + by : coordinate)];
        double[] Gradient(double[] at, bool regroups)
        {
            double height = objective.Height(at, regroups);
            return double.IsFinite(height) ? objective.Gradient(at, height) : [.. at.Select(_ => double.NaN)];
        }

        double[] here = Gradient(point, regroups: true);
        double[][] there = [.. point.Select((_, index) => Gradient(Moved(index, Step), regroups: false))];
        double Curvature(int row, int column) => (here[row] - there[column][row] + here[column] - there[row][column]) / (2 * Step);
        bool IsFree(int index) => Curvature(index, index) > 0 && !(isFolded(index) && Math.Abs(point[index]) * Math.Sqrt(Curvature(index, index)) < AtTheFold);

        int[] free = [.. Enumerable.Range(0, point.Length).Where(IsFree)];
        double[] triangle = [.. free.SelectMany((row, place) => free.Take(place + 1).Select(column => Curvature(row, column)))];
        CovarianceRoot root = CovarianceRoot.Of(triangle, free.Length);
        double[] centre = values(point);
        double[][] nudged = Array.ConvertAll(free, index => values(Moved(index, Step / 100)));
        double? Error(int value)
        {
            double[] slopes = Array.ConvertAll(nudged, moved => (moved[value] - centre[value]) / (Step / 100));
            double variance = root.Whiten(slopes, new double[free.Length]);
            return variance is > 0 and < double.PositiveInfinity ? Math.Sqrt(variance) : null;
        }

        return [.. Enumerable.Range(0, centre.Length).Select(Error)];
    }
}
