namespace Gmr.Functional;

/// <summary>From a point of a structure's unknowns to its model and its log-prior.</summary>
internal sealed class StructureSpace
{
    /// <summary>A folded coordinate has no gradient at zero, so no search starts nearer than this.</summary>
    private const double OffTheFold = 0.4;

    /// <summary>
    /// The variance of an episode's usual step, over the series' own. With none, no term at rest could merge with another.
    /// </summary>
    private const double EpisodeDrift = 1e-4;

    private readonly SeriesScale scale;
    private readonly int steps;
    private (double?[] Coefficients, Frame Frame)? latest;

    public StructureSpace(Structure open, SeriesScale scale, int steps)
    {
        this.scale = scale;
        this.steps = steps;
        bool isWildOpen = open.Observation is { Rare.Variance: null, Rare: not null, Wild: null };
        Open = (open with { Observation = isWildOpen ? open.Observation with { Wild = scale.Wild } : open.Observation }).MapParts(Prepared);
        Unknowns = new Unknowns(Open, scale).All();
    }

    public Structure Open { get; }

    public Unknown[] Unknowns { get; }

    public double[] Start(Temper temper) => Array.ConvertAll(Unknowns, unknown => unknown.Start(temper));

    /// <summary>Where a related structure's search ended, with its usual deviations multiplied.</summary>
    public double[] StartFrom(StructureSpace other, double[] point, double factor = 1) => Array.ConvertAll(Unknowns, unknown =>
    {
        int place = Array.FindIndex(other.Unknowns, known => known.Name == unknown.Name && known.IsGuessed == unknown.IsGuessed);
        if (place < 0)
        {
            return unknown.Start(Temper.Resting);
        }

        return unknown.IsFolded ? Math.Max(OffTheFold, Math.Asinh(factor * Math.Sinh(Math.Abs(point[place])))) : point[place];
    });

    public (Structure Filled, double LogPrior) At(double[] point)
    {
        Dictionary<string, double?> values = [];
        Numbers numbers = values.GetValueOrDefault;
        double logPrior = 0;
        for (int index = 0; index < point.Length; index++)
        {
            (double value, double belief) = Unknowns[index].At(point[index], numbers);
            values[Unknowns[index].Name] = value;
            logPrior += belief;
        }

        foreach (AutoregressivePart part in Open.Parts.OfType<AutoregressivePart>().Where(part => part.Lags is null))
        {
            double[] lags = AutoregressivePart.FromPartials(
                Enumerable.Range(0, part.Size).Select(lag => values[Functional.Unknowns.PartialName(lag)]!.Value));
            for (int lag = 0; lag < lags.Length; lag++)
            {
                values[part.LagName(lag)] = lags[lag];
            }
        }

        return (Open.Filled(numbers), logPrior);
    }

    public Trial TrialAt(double[] point)
    {
        (Structure filled, double logPrior) = At(point);
        double?[] coefficients = [.. filled.Parts.SelectMany(part => part.Coefficients).Where(each => each.Name != EpisodePart.EndingName)
            .Select(each => each.Value)];
        if (latest is null || !coefficients.SequenceEqual(latest.Value.Coefficients))
        {
            latest = (coefficients, Frame.Of(filled, steps));
        }

        return Trial.Of(filled, latest.Value.Frame, Initial(filled), logPrior);
    }

    /// <summary>Vague about where the series opens, and for the rest as each part says.</summary>
    public Mixture Initial(Structure filled)
    {
        if (filled.Initial is not null)
        {
            return filled.Initial;
        }

        ImmutableMatrix covariance = Frame.Diagonal(filled.Blocks, part => part.Initial(scale.Vague));
        ImmutableMatrix trend = Frame.Reading(filled, 0, part => part.IsTrend);
        Kernels.Packed initial = new(1, covariance.RowCount);
        initial.Weight(0) = 1;
        for (int row = 0; row < covariance.RowCount; row++)
        {
            initial.Mean(0)[row] = scale.Centres.Select((centre, axis) => centre * trend[axis, row]).Sum();
            covariance.RowSpan(row)[..(row + 1)].CopyTo(initial.Covariance(0)[Kernels.Packed.Triangle(row)..]);
        }

        return new(initial);
    }

    /// <summary>
    /// An episode hardly drifts. A regressor is measured from its median, and its coefficient is vague in the units of both series.
    /// </summary>
    private Part Prepared(Part part)
    {
        if (part is EpisodePart)
        {
            return part.Map(noise => noise with { Variance = noise.Variance ?? EpisodeDrift * scale.Variance });
        }

        if (part is not RegressorPart regressor)
        {
            return part;
        }

        double[] values = Robust.Present(regressor.Values.Take(steps));
        double centre = regressor.Centre ?? Robust.Median(values);
        double square = values.DefaultIfEmpty(centre).Average(value => (value - centre) * (value - centre));
        if (square == 0 && regressor.Centre is null)
        {
            throw new GmrException(regressor.Name, "never changes, so its effect cannot be told from the level");
        }

        return regressor with
        {
            Centre = centre,
            Spread =
            regressor.Spread ?? (square > 0 ? (scale.Vague + scale.LargestMove) / square : scale.Vague)
        };
    }
}
