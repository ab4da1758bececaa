namespace Gmr.Functional;

/// <summary>Fits a structure: first with Gaussian noise, then whole from several starts, and then asks whether its events are needed.</summary>
internal sealed class StructureSearch
{
    /// <summary>The search keeps few components and merges by the quickest criterion: the likelihood's shape needs no more.</summary>
    private const int SearchComponents = 4;

    /// <summary>A short series of a small state can afford a last search under the caller's own options.</summary>
    private const double PolishBudget = 1000;

    /// <summary>The gains in log-likelihood that shifts and outliers must bring. Pure noise seldom reaches them.</summary>
    private const double ShiftEvidence = 1.5, OutlierEvidence = 3;

    /// <summary>Where the level has moved, the only question is how: a shift need bring little more than a drift does.</summary>
    private const double ShiftOverDrift = 0.3, MovementEvidence = 6;

    private readonly Structure structure;
    private readonly ImmutableVector[] series;
    private readonly FilterOptions asked, quick;
    private readonly RunOptions run;
    private readonly SeriesScale scale;
    private readonly int unknowns;
    private readonly int lags;

    public StructureSearch(Structure structure, ImmutableVector[] series, FilterOptions options)
    {
        (this.series, run) = (series, options.Run);
        asked = options with { Run = run.Silent() with { Threads = 1 } };
        quick = asked with { MaxComponents = Math.Min(asked.MaxComponents, structure.StateDimension > 30 ? 2 : SearchComponents), Criterion = Criteria.Runnalls };
        unknowns = structure.Parameters().Count(parameter => parameter.Value is null);
        lags = structure.Parts.Sum(part => part is { Kind: PartKind.Autoregressive, Coefficients: null } ? part.Size : 0);
        scale = new(structure, series, unknowns);
        this.structure = structure.Observation is { Rare: not null, RareVariance: null } open ? structure with { Observation = open with { Wild = scale.Wild } } : structure;
    }

    public ModelFit Fit()
    {
        bool isMixture = Array.Exists(structure.Noises(), noise => noise.Rare is not null);
        Found gaussian = Search(structure.Map(noise => new(noise.Name, noise.Variance) { Unit = noise.Unit }), [], run.Part(0, isMixture ? 0.1 : 1), isMixture ? 0.01 : 1e-7);
        Found found = isMixture ? FitMixture(gaussian) : gaussian;
        StateSpaceModel model = ModelOf(found.Filled);
        double logLikelihood = model.LogLikelihood(series, asked);
        run.Reached(1);
        return new(model, logLikelihood, unknowns, found.Summit.Settled, found.Filled.Parameters().Select(parameter => new FittedParameter(parameter.Name, parameter.Value!.Value)), found.Filled);
    }

    private Found FitMixture(Found gaussian)
    {
        Found found = Search(structure, [gaussian], run.Part(0.1, 0.6), 0.02);

        // Maximum likelihood would call the largest wobble of pure noise an event, so each kind must earn its place.
        foreach ((string rare, EventKind kind, double evidence, double from) in new[] { ("outlier", EventKind.Outlier, OutlierEvidence, 0.6), ("shift", EventKind.Shift, ShiftEvidence, 0.75) })
        {
            double least = new StructureSpace(structure, scale).LeastProbability;
            Structure without = found.Open.Map(noise => noise.Rare == rare && noise.RareProbability is null ? noise with { RareProbability = least } : noise);
            if (without == found.Open || CountEvents(found, kind, threshold: 0.3) == 0)
            {
                continue;
            }

            Found plain = Search(without, [gaussian, found], run.Part(from, from + 0.15), 0.02, freshStarts: false);
            EventKind other = kind == EventKind.Shift ? EventKind.Outlier : EventKind.Shift;
            double gain = found.Summit.LogLikelihood - plain.Summit.LogLikelihood;

            // A small gain will do if the other kind would only have to stand in for it, or if the level has plainly moved.
            bool isEarned = gain >= evidence
                || (gain > 0 && CountEvents(plain, other, 0.5) > CountEvents(found, other, 0.5))
                || (gain > ShiftOverDrift && kind == EventKind.Shift && HasMoved(found, without));
            found = isEarned ? found : plain;
        }

        if (series.Length * Math.Pow(structure.StateDimension, 3) * Math.Pow(asked.MaxComponents / 16.0, 2) > PolishBudget || Criteria.BuiltIn(asked.Criterion) is not PairwiseCriterion)
        {
            return found;
        }

        StructureSpace space = new(found.Open, scale);
        Summit polished = ClimberIn(space, asked, run.Part(0.9, 0.99)).Best([found.Summit.Point], 0.01, 80, stride: 0.15);
        return new(found.Open, space.At(polished.Point), polished with { Settled = found.Summit.Settled });
    }

    private bool HasMoved(Found found, Structure withoutShifts)
    {
        Structure still = withoutShifts.Map(noise => noise.Rare == "shift" ? new(noise.Name, noise.Variance ?? 0) { Unit = noise.Unit } : noise);
        return found.Summit.LogLikelihood - Search(still, [found], run.Silent(), 0.1, freshStarts: false).Summit.LogLikelihood > MovementEvidence;
    }

    private int CountEvents(Found found, EventKind kind, double threshold) =>
        found.Filled.Observation.Variance > 0 ? Events.Find(ModelOf(found.Filled).Smooth(series, quick), threshold).Count(candidate => candidate.Kind == kind) : 0;

    private Found Search(Structure open, Found[] earlier, RunOptions progress, double tolerance, bool freshStarts = true)
    {
        StructureSpace space = new(open, scale);
        List<double[]> starts = [.. earlier.Select(found => space.Start(
            noise => Array.Find(found.Filled.Noises(), other => other.Name == noise.Name)!.Variance!.Value, found.Summit.Point[^lags..]))];

        // A series at rest under much noise, and one that wanders under little.
        foreach ((double moving, double noisy) in freshStarts ? new[] { (0.003, 1.0), (0.5, 0.3) } : [])
        {
            starts.Add(space.Start(
                noise => scale.Variance * noise.Unit * (noise.Name == "noise" ? noisy : noise.Name == "autoregression" ? 1 - moving : moving),
                Enumerable.Range(0, lags).Select(lag => lag == 0 ? 1.0 : 0)));
        }

        int size = starts[0].Length;
        Summit rough = ClimberIn(space, quick, progress.Part(0, 0.6)).Best(starts, 10 * tolerance, (tolerance < 0.001 ? 150 : 25) * (size + 1));

        // A fresh simplex, since one that has collapsed can stop short.
        Summit summit = ClimberIn(space, quick, progress.Part(0.6, 1)).Best([rough.Point], tolerance, 150 * (size + 1), stride: 0.5);
        return new(open, space.At(summit.Point), summit);
    }

    private Climber ClimberIn(StructureSpace space, FilterOptions options, RunOptions progress) =>
        new(point => ModelOf(space.At(point)).LogLikelihood(series, options), progress);

    private StateSpaceModel ModelOf(Structure filled) => StructureMatrices.Model(filled, scale.Initial(filled));

    /// <summary>A structure with its unknowns, the same with them filled in, and where they were found.</summary>
    private sealed record Found(Structure Open, Structure Filled, Summit Summit);
}
