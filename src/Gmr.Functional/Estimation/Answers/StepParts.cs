namespace Gmr.Functional;

/// <summary>
/// One smoothed step, taken apart: observation = trend + season + regression + remainder. Each is a whole distribution,
/// with a <see cref="Mixture.Mean"/> and <see cref="Mixture.Quantiles"/> for its band. A part that the structure lacks is
/// zero. On a logarithmic scale and for counts the trend is in the series' own units, and the other three are factors that multiply it.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record StepParts
{
    private readonly Structure structure;
    private readonly ImmutableVector observation;
    private readonly double held;
    private readonly long index;

    /// <summary>The sums of the parts of each <see cref="Group"/>, axis by axis.</summary>
    private readonly Mixture sums;

    internal StepParts(Structure structure, SmoothedStep step, double held)
    {
        this.held = held;
        index = step.Index;
        this.structure = structure;
        observation = step.Observation;
        Groups = [.. structure.Parts.Select(part => (Group)Outline.Rank(part)).Distinct()];
        IEnumerable<ImmutableVector> Rows(Group group)
        {
            ImmutableMatrix reading = Frame.Reading(structure, (int)step.Index, part => (Group)Outline.Rank(part) == group);
            return Enumerable.Range(0, structure.Axes).Select(reading.Row);
        }

        sums = step.Project(ImmutableMatrix.FromRows(Groups.SelectMany(Rows)));
    }

    /// <summary>In the order of an outline.</summary>
    private enum Group
    {
        Trend,
        Season,
        Autoregression,
        Regression,
        Episodes,
    }

    /// <summary>All the parts together: the observation without its noise.</summary>
    public Mixture Signal => double.IsNaN(held) ? structure.WithRests(Sum(structure.Link, Groups), index) : Mixture.Normal(held, 0);

    /// <summary>The level, or the position.</summary>
    public Mixture Trend => Sum(structure.Link, Group.Trend);

    /// <summary>The seasonal parts together.</summary>
    public Mixture Season => Sum(Ratio, Group.Season);

    /// <summary>The regressors' effects together, each measured from the regressor's median.</summary>
    public Mixture Regression => Sum(Ratio, Group.Regression);

    /// <summary>
    /// The observation less the trend, the season and the regression, so with any autoregression or episode in it; null if it is missing or
    /// on a bound.
    /// </summary>
    public Mixture? Remainder => Less(Ratio, Group.Trend, Group.Season, Group.Regression);

    /// <summary>The observation less the season; null if it is missing.</summary>
    public Mixture? SeasonallyAdjusted => Less(structure.Link, Group.Season);

    private Group[] Groups { get; }

    /// <summary>For the parts that are added to the trend, or multiply it.</summary>
    private Link Ratio => structure.Link.IsLogarithmic ? Link.Factor : Link.None;

    /// <summary>Equal in the structure, the observation and the parts.</summary>
    public bool Equals(StepParts? other) =>
        other is not null && structure == other.structure && observation == other.observation && sums == other.sums;

    /// <inheritdoc/>
    public override int GetHashCode() => sums.GetHashCode();

    /// <summary>The means of the parts.</summary>
    public override string ToString() => $"trend {Trend.Mean}, season {Season.Mean}, remainder {Remainder?.Mean.ToString() ?? "missing"}";

    private Mixture Sum(Link link, params Group[] chosen) => link.ToOwn(sums.Affine(Adding(chosen, 1)));

    private Mixture? Less(Link link, params Group[] chosen)
    {
        if (observation.Any(double.IsNaN))
        {
            return null;
        }

        // A count at a bound is there whatever divides it, and no finite factor lies above one.
        ImmutableVector scaled = structure.IsCounted ? structure.Link.ToScale(observation[0]) : observation;
        double limit = link.ToOwn(scaled[0]);
        return double.IsFinite(scaled[0]) ? link.ToOwn(sums.Affine(Adding(chosen, -1), scaled))
            : double.IsFinite(limit) ? Mixture.Normal(limit, 0) : null;
    }

    private ImmutableMatrix Adding(Group[] chosen, double sign) => ImmutableMatrix.Of(
        structure.Axes, sums.Dimension, (axis, column) =>
            column % structure.Axes == axis && chosen.Contains(Groups[column / structure.Axes]) ? sign : 0);
}
