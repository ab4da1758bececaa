using Gmr.Functional.References;
using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>The smoother's errors for each criterion and M over seeded series with shifts and outliers, against a sampler.</summary>
internal static class Accuracy
{
    private const int SeriesCount = 8, Length = 96, Sweeps = 8000;

    private static readonly string[] Names = ["bound", "runnalls", "pearson", "pearson-unweighted", "kitagawa", "salmond", "west"];
    private static readonly FilterOptions[] Kept = [new() { MaxComponents = 4 }, new() { MaxComponents = 16 }, new() { MaxComponents = 64 }];

    public static void Print()
    {
        Study("One coordinate", Structure.Level(0.01).WithShifts(0.02, 25).WithNoise(1).WithOutliers(0.03, 50).ToModel(Mixture.Normal(0, 25)));
        Study("13 coordinates", Inputs.Seasonal(13));
    }

    private static void Study(string title, StateSpaceModel model)
    {
        Case[] cases = [.. Enumerable.Range(101, SeriesCount).AsParallel().AsOrdered().Select(seed => Case.Of(model, seed))];
        SmoothedSeries[] Run(FilterOptions options) => [.. cases.AsParallel().AsOrdered().Select(each => model.Smooth(each.Series, options))];
        string Errors(SmoothedSeries[] found)
        {
            double level = cases.Select((each, index) => each.Truth.LevelError(found[index])).Average();
            double probability = cases.Select((each, index) => each.Truth.ProbabilityError(found[index])).Average();
            return $"{level:F3} / {probability:F3}";
        }

        Heading([title, .. Kept.Select(options => $"M = {options.MaxComponents}"), "`auto`"]);
        SmoothedSeries[][] usual = [.. Kept.Append(FilterOptions.Auto).Select(Run)];
        bool isWide = model.Smoother() == SmoothingMethod.Windows;
        Row([isWide ? "Windows" : $"`{Names[0]}`", .. usual.Select(Errors)]);
        Row(["Its `EstimatedError`", .. usual.Select(found => $"{found.Average(each => each.EstimatedError):F3}")]);
        foreach (string name in Names.Skip(isWide ? 0 : 1))
        {
            Row([$"`{name}`", .. Kept.Select(options => Errors(Run(options with { Criterion = Criteria.Named(name), Smoother = SmoothingMethod.TwoFilter }))), ""]);
        }

        Console.WriteLine($"\nThe sampler's own error in the level is {cases.Average(each => each.OwnError):F3}.");
        var ratios = usual.SelectMany(found => cases
            .Select((each, index) => (True: each.Truth.LevelError(found[index]), Said: found[index].EstimatedError, each.OwnError))
            .Where(each => each.True > 2 * each.OwnError)
            .Select(each => each.Said / each.True)).Order();
        Console.WriteLine($"Where the error is over twice that, the estimate over the error: {string.Join(", ", ratios.Select(ratio => $"{ratio:F2}"))}.");
    }

    /// <summary>The truth is the mean of two chains, and so is off by half their difference.</summary>
    private sealed record Case(double[] Series, EventSampler.Posterior Truth, double OwnError)
    {
        public static Case Of(StateSpaceModel model, int seed)
        {
            double[] series = [.. model.Simulate(Length, seed).Select(step => step.Observation[0])];
            var (one, other) = (EventSampler.Run(model, series, Sweeps, seed: 1), EventSampler.Run(model, series, Sweeps, seed: 2));
            double[] Mean(Func<EventSampler.Posterior, double[]> part) => [.. part(one).Select((value, step) => (value + part(other)[step]) / 2)];
            EventSampler.Posterior truth = new(Mean(run => run.Means), Mean(run => run.Deviations), Mean(run => run.Shifts), Mean(run => run.Outliers));
            double square = truth.Means.Select((mean, step) => Math.Pow((mean - one.Means[step]) / truth.Deviations[step], 2)).Average();
            return new(series, truth, Math.Sqrt(square));
        }
    }
}
