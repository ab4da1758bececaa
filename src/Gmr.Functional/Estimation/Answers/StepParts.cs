namespace Gmr.Functional;

/// <summary>
/// One smoothed step, taken apart: observation = trend + season + regression + remainder. Each is a whole distribution,
/// with a <see cref="Mixture.Mean"/> and <see cref="Mixture.Quantiles"/> for its band. A part that the structure lacks is
/// zero. On a logarithmic scale the trend is in the series' own units, and the other three are factors that multiply it.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record StepParts
{
    private readonly Structure structure;
    private readonly ImmutableVector observation;

    /// <summary>The sums of the parts of each <see cref="Group"/>, axis by axis.</summary>
    private readonly Mixture sums;

    internal StepParts(Structure structure, SmoothedStep step)
    {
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
    }

    /// <summary>All the parts together: the observation without its noise.</summary>
    public Mixture Signal => Sum(Group.Trend, Group.Season, Group.Autoregression, Group.Regression);

    /// <summary>The level, or the position.</summary>
    public Mixture Trend => Sum(Group.Trend);

    /// <summary>The seasonal parts together.</summary>
    public Mixture Season => Sum(Group.Season);

    /// <summary>The regressors' effects together, each measured from the regressor's median.</summary>
    public Mixture Regression => Sum(Group.Regression);

    /// <summary>The observation less the trend, the season and the regression, so with any autoregression in it; null if it is missing.</summary>
    public Mixture? Remainder => Less(Group.Trend, Group.Season, Group.Regression);

    /// <summary>The observation less the season; null if it is missing.</summary>
    public Mixture? SeasonallyAdjusted => Less(Group.Season);

    private Group[] Groups { get; }

    /// <summary>Equal in the structure, the observation and the parts.</summary>
    public bool Equals(StepParts? other) =>
        other is not null && structure == other.structure && observation == other.observation && sums == other.sums;

    /// <inheritdoc/>
    public override int GetHashCode() => sums.GetHashCode();

    /// <summary>The means of the parts.</summary>
    public override string ToString() => $"trend {Trend.Mean}, season {Season.Mean}, remainder {Remainder?.Mean.ToString() ?? "missing"}";

    private Mixture Sum(params Group[] chosen) => structure.InOwnUnits(sums.Affine(Adding(chosen, 1)));

    private Mixture? Less(params Group[] chosen) =>
        observation.Any(double.IsNaN) ? null : structure.InOwnUnits(sums.Affine(Adding(chosen, -1), observation));

    private ImmutableMatrix Adding(Group[] chosen, double sign) => ImmutableMatrix.Of(
        structure.Axes, sums.Dimension, (axis, column) => column % structure.Axes == axis && chosen.Contains(Groups[column / structure.Axes]) ? sign : 0);
}
