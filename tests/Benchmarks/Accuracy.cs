using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>The errors of each criterion and M over seeded series, against the same smoother with many components.</summary>
internal static class Accuracy
{
    private const int SeriesCount = 24;
    private const int ReferenceComponents = 256;

    private static readonly string[] Names = ["bound", "runnalls", "pearson", "pearson-unweighted", "kitagawa", "salmond", "west", "wasserstein"];
    private static readonly int[] Kept = [4, 16, 64];

    public static void Print()
    {
        var trend = Structure.LevelWithSlope(0.01, 1e-4);
        var season = Structure.Seasonal(12, 0.01);
        Study("Level shifts", Inputs.LevelShift, 300);
        Study("Manoeuvring target", Started(Structure.ConstantVelocity(2, 1, 0.01).WithShifts(0.05, 4).WithNoise(1).WithOutliers(0.05, 100)), 80);
        Study("Season with shifts", Started((trend.WithShifts(0.02, 25) + season).WithNoise(1)), 96);
        Study("Season with outliers", Started((trend + season).WithNoise(1).WithOutliers(0.05, 50)), 96);
    }

    /// <summary>The Wasserstein cost takes a singular value decomposition for each pair.</summary>
    private static bool IsTooSlow(string criterion, StateSpaceModel model, int kept) =>
        criterion == "wasserstein" && model.StateDimension > 4 && kept > 16;

    private static StateSpaceModel Started(Structure structure) =>
        structure.ToModel(Mixture.Normal(new double[structure.StateDimension], ImmutableMatrix.Diagonal([.. Enumerable.Repeat(25.0, structure.StateDimension)])));

    private static void Study(string title, StateSpaceModel model, int length)
    {
        Result[] Run(string criterion, int kept) => [.. Enumerable.Range(1, SeriesCount).AsParallel().AsOrdered().Select(seed =>
            Result.Of(model.Smooth(model.Simulate(length, seed).Select(step => step.Observation), new() { MaxComponents = kept, Criterion = Criteria.Named(criterion) })))];
        var reference = Run("bound", ReferenceComponents);
        string Errors(string criterion, int kept)
        {
            var results = Run(criterion, kept);
            double Typical(Func<Result, Result, double> error) => Math.Exp(results.Select((result, index) => Math.Log(error(result, reference[index]))).Average());
            return $"{Typical((found, truth) => found.StateError(truth)):0.0e0} / {Typical((found, truth) => Math.Abs(found.LogLikelihood - truth.LogLikelihood)):0.0e0}";
        }

        Heading([title, .. Kept.Select(kept => $"M = {kept}")]);
        foreach (string name in Names)
        {
            Row([$"`{name}`", .. Kept.Select(kept => IsTooSlow(name, model, kept) ? "" : Errors(name, kept))]);
        }

        Console.WriteLine($"\n`runnalls` at M = {ReferenceComponents} differs from the reference by {Errors("runnalls", ReferenceComponents)}.");
    }

    private sealed record Result(double LogLikelihood, double[] Means, double[] Variances)
    {
        public static Result Of(SmoothedSeries smoothed) =>
            new(smoothed.LogLikelihood, [.. smoothed.Steps.Select(step => step.Mean[0])], [.. smoothed.Steps.Select(step => step.Covariance[0, 0])]);

        /// <summary>The root mean square error of the first coordinate, in standard deviations.</summary>
        public double StateError(Result truth) => Math.Sqrt(Means.Select((mean, step) => Math.Pow(mean - truth.Means[step], 2) / truth.Variances[step]).Average());
    }
}
