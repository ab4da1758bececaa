namespace Gmr.Functional;

/// <summary>A log-likelihood plus a log-prior, over unbounded coordinates.</summary>
internal abstract class Objective
{
    /// <summary>Small beside any curvature, and large beside the rounding of a log-likelihood.</summary>
    protected const double Nudge = 1e-6;

    /// <summary>Minus infinity where the point is ruled out.</summary>
    /// <param name="point">The coordinates.</param>
    /// <param name="regroups">Whether the filter chooses its merges afresh, which it must at first.</param>
    public double Height(double[] point, bool regroups = false)
    {
        try
        {
            double height = Evaluate(point, regroups);
            return double.IsFinite(height) ? height : double.NegativeInfinity;
        }
        catch (GmrException)
        {
            return double.NegativeInfinity;
        }
    }

    /// <summary>The gradient at the point whose <see cref="Height"/> was asked last. By default it costs a pass for each coordinate.</summary>
    public virtual double[] Gradient(double[] point, double height) => [.. point.Select((_, index) => Slope(point, height, index))];

    protected static double[] Nudged(double[] point, int index, double by = Nudge)
    {
        double[] moved = [.. point];
        moved[index] += by;
        return moved;
    }

    protected abstract double Evaluate(double[] point, bool regroups);

    /// <summary>Zero at the edge of what is ruled out.</summary>
    protected double Slope(double[] point, double height, int index)
    {
        double slope = (Height(Nudged(point, index)) - height) / Nudge;
        return double.IsFinite(slope) ? slope : 0;
    }
}

/// <summary>The objective of any model, through the public filter.</summary>
internal sealed class FilteredObjective(
    Func<double[], (StateSpaceModel Model, double LogPrior)> build, ImmutableVector[] series, FilterOptions options) : Objective
{
    protected override double Evaluate(double[] point, bool regroups)
    {
        (StateSpaceModel model, double logPrior) = build(point);
        return model.LogLikelihood(series, options with { Smoother = SmoothingMethod.TwoFilter }) + logPrior;
    }
}
