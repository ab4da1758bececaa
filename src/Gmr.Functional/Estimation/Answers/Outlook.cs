namespace Gmr.Functional;

/// <summary>A fitted structure, its last state, its weight among its rivals, and its series.</summary>
internal sealed record Prospect(Structure Structure, Mixture Initial, FilterState Ending, double Weight, Observed Observed);

/// <summary>The average of one or more structures' forecasts, which is itself a mixture. The states are the first one's.</summary>
/// <param name="prospects">The rivals' last states are found only if a forecast is asked for.</param>
/// <param name="options">How to filter.</param>
/// <param name="isChosen">
/// Whether the structure was chosen from the series, so that the forecast is to allow for doubt in its numbers too.
/// </param>
internal sealed class AveragedOutlook(Lazy<Prospect[]> prospects, FilterOptions options, bool isChosen)
{
    private const int ComponentsEach = 12;
    private const int ComponentsInAll = 48;

    public IEnumerable<ForecastStep> Forecast(int horizon)
    {
        Prospect[] all = prospects.Value;
        IEnumerable<ForecastStep>[] forecasts = Array.ConvertAll(all, prospect => Forecast(prospect, horizon));
        double total = all.Sum(prospect => prospect.Weight);
        if (!isChosen)
        {
            return forecasts[0];
        }

        // A logarithm among the rivals brings its long tail with it.
        Link link = all[0].Structure.Link with { IsLogarithmic = Array.Exists(all, prospect => prospect.Structure.Link.IsLogarithmic) };
        IEnumerable<ForecastStep> Weighted(int index) =>
            forecasts[index].Select(step => Observing(step, all[index].Weight / total * step.Observation));
        return Enumerable.Range(0, all.Length).Select(Weighted)
            .Aggregate((sums, steps) => Enumerable.Zip(sums, steps, (sum, step) => Observing(sum, sum.Observation + step.Observation)))
            .Select(step => Observing(step, link.Summarised(step.Observation, ComponentsInAll)));
    }

    private static ForecastStep Observing(ForecastStep step, Mixture observation) => new(step.Index, step.State, observation);

    /// <summary>
    /// A forecast from k numbers that n values have given errs by about (n + k) / (n − k) times the variance that they imply.
    /// </summary>
    private static Mixture Doubted(Mixture law, Prospect prospect)
    {
        double numbers = 2 + prospect.Structure.Noises.Length + prospect.Structure.Parts.Sum(part => part.Coefficients.Count());
        double values = Math.Max(prospect.Ending.StepCount, 2 * numbers);
        double factor = Math.Sqrt((values + numbers) / (values - numbers));
        return law.Affine(factor, (1 - factor) * law.Quantile(0.5));
    }

    private IEnumerable<ForecastStep> Forecast(Prospect prospect, int horizon)
    {
        (Structure structure, long steps) = (prospect.Structure, prospect.Ending.StepCount);
        foreach (RegressorPart regressor in structure.Parts.OfType<RegressorPart>())
        {
            for (long step = steps; step < steps + horizon; step++)
            {
                regressor.RequireValue(step);
            }
        }

        // The family and the bounds come last, so that they act on the law on the scale of the parts.
        StateSpaceModel model = structure.ToModel(prospect.Initial, (int)Math.Min(steps + horizon, int.MaxValue)).WithFamily(null);
        FilterOptions kept = isChosen ? options with { MaxComponents = Math.Min(options.MaxComponents, ComponentsEach) } : options;

        // A mean count is never seen, so no value of it is known to have been reached.
        double highest = structure.IsCounted ? 0 : Robust.Present(prospect.Observed.Own).Max();
        Link link = isChosen || structure.IsCounted ? structure.Link with { Highest = highest } : structure.Link;
        Mixture InOwnUnits(Mixture law) => structure.Family?.Observed(link.DrawnIn(law)) ?? link.ToOwn(law);
        IEnumerable<ForecastStep> forecast = model.Forecast(prospect.Ending, horizon, kept)
            .Select(step =>
            Observing(step, InOwnUnits(isChosen && !structure.IsCounted ? Doubted(step.Observation, prospect) : step.Observation)));
        return prospect.Observed.Rests.Aggregate(forecast, (inside, rests) =>
            Enumerable.Zip(inside, rests.Ahead(), (step, chance) => Observing(step, Rests.Mixed(step.Observation, rests.Bound, chance))));
    }
}
