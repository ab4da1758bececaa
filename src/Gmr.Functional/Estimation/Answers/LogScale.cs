namespace Gmr.Functional;

/// <summary>Between the series' own units and those of a structure's model. A model of counts is in the series' own.</summary>
public static class LogScale
{
    /// <summary>
    /// The observations as the structure's model takes them: themselves, or their logarithms. A value at a bound says nothing of
    /// the level, and becomes NaN.
    /// </summary>
    /// <param name="structure">What they are checked against.</param>
    /// <param name="series">With NaN where a value is missing.</param>
    /// <param name="stepsBefore">How many steps came before them.</param>
    /// <exception cref="GmrException">
    /// A row is of the wrong width, is not a value that the structure allows, or lacks its regressor.
    /// </exception>
    public static IReadOnlyList<ImmutableVector> OnItsScale(
        this Structure structure, IEnumerable<ImmutableVector> series, long stepsBefore = 0)
    {
        if (structure.Axes > 1 && !structure.Link.IsIdentity)
        {
            throw new GmrException("structure", "has several axes, but a logarithmic scale, bounds and counts are for one value");
        }

        Link link = structure.ModelLink;
        return new ValueList<ImmutableVector>([.. series.Select((row, index) =>
        {
            Require(structure, row, stepsBefore + index);
            return link.IsIdentity ? row : structure.Bounds.Contains(row[0]) ? double.NaN : link.ToScale(row[0]);
        })]);
    }

    /// <summary>A value of the structure's model, in the series' own units and within its bounds.</summary>
    public static double InOwnUnits(this Structure structure, double value) => structure.ModelLink.ToOwn(value);

    /// <summary>
    /// A mixture that stands for a law of the structure's model in the series' own units. On a logarithmic scale the farthest upper
    /// tail, beyond three times the 97.5% point's distance from the median, is drawn in to there, or one rare event would swamp the mean.
    /// </summary>
    /// <exception cref="GmrException">
    /// The scale is not plain and the law has more than one coordinate, or its exponential overflows.
    /// </exception>
    public static Mixture InOwnUnits(this Structure structure, Mixture law) => structure.ModelLink.ToOwn(law);

    /// <summary>The same for the value at one step, counting from 0, with the chances that a fit found of its lying on a bound.</summary>
    /// <exception cref="GmrException">The step is negative, or as without one.</exception>
    public static Mixture InOwnUnits(this Structure structure, Mixture law, long step) => step >= 0
        ? structure.WithRests(structure.InOwnUnits(law), step)
        : throw new GmrException("step", $"must be 0 or more, not {step}");

    /// <summary>A forecast of the structure's model, with its observation in the series' own units.</summary>
    /// <exception cref="GmrException">Its exponential overflows.</exception>
    public static ForecastStep InOwnUnits(this Structure structure, ForecastStep step) =>
        structure.ModelLink.IsIdentity ? step : new(step.Index, step.State, structure.InOwnUnits(step.Observation, step.Index));

    private static void Require(Structure structure, ImmutableVector row, long step)
    {
        if (row.Count != structure.Axes)
        {
            throw new GmrException(
                $"step {step + 1}", $"the observation has {row.Count} values, but the structure describes {structure.Axes}");
        }

        foreach (double value in row.AsSpan())
        {
            if (!double.IsNaN(value) && Fault(structure, value) is string cause)
            {
                throw new GmrException($"step {step + 1}", cause);
            }
        }

        foreach (Part part in structure.Parts)
        {
            if (part is RegressorPart regressor && (step >= regressor.Values.Count || !double.IsNaN(row[0])))
            {
                regressor.RequireValue(step);
            }
        }
    }

    private static string? Fault(Structure structure, double value) => value switch
    {
        double.PositiveInfinity or double.NegativeInfinity => "the observation is infinite; NaN marks a missing one",
        _ when structure.IsCounted && (value < 0 || !double.IsInteger(value)) =>
            $"{Text.Exact(value)} is not a count, which is a whole number and not negative",
        _ when value < structure.Low => $"{Text.Exact(value)} is below the lower bound of {Text.Exact(structure.Low)}",
        _ when value > structure.High => $"{Text.Exact(value)} is above the upper bound of {Text.Exact(structure.High)}",
        <= 0 when structure.IsLogarithmic && double.IsInfinity(structure.Low) =>
            $"{Text.Number(value)} has no logarithm; a logarithmic scale needs values above zero, or a lower bound of zero",
        _ => null,
    };
}
