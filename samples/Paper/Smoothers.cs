using System.Diagnostics;

namespace Paper;

/// <summary>The second half of the paper: a level that jumps, smoothed on a grid, by particles and by Gaussian sums.</summary>
internal static class Smoothers
{
    private static readonly StateSpaceModel Model = Printed.LevelShift;

    /// <summary>Unit noise about 0, −1, 1 and 0, on stretches of 100, 150, 100 and 150.</summary>
    public static double[] Series { get; } =
        [.. Mixture.Normal(0, 1).Sample(500, seed: 1).Select((noise, step) => noise[0] + step switch { < 100 => 0, < 250 => -1, < 350 => 1, _ => 0 })];

    public static Smoothed OnTheGrid() => new GridSmoother(Model, reach: 8, spacing: 0.0125).Smooth(Series);

    public static Page WithTheSmoothers(this Page page, Gallery gallery)
    {
        gallery.Announce("the grid smoother");
        Smoothed grid = OnTheGrid();
        Dictionary<int, Run> sums = Printed.Runs.ToDictionary(printed => printed.Kept, printed => ByGaussianSums(printed.Kept, gallery));
        Dictionary<int, Run> particles = ((int[])[1_000, 10_000, 100_000]).ToDictionary(count => count, count => ByParticles(count, gallery));
        ModelFit kalman = Structure.Level().Fit(Series);

        gallery.Announce("the figures of the smoothers");
        SeriesPlotOptions panel = new() { Width = 560, Height = 380 };
        Figure Bands(string name, string title, Smoothed smoothed) => gallery.Keep(name, Plot.Bands(Series, smoothed.Quantiles, panel with { Title = title }));
        Figure Sum(int figure, int kept) => Bands($"{figure}-gaussian-sum-{kept}", $"Gaussian sum, M = {kept}", sums[kept].Smoothed);
        Figure Particles(int count) => Bands($"6-particles-{count}", $"{count:N0} particles", particles[count].Smoothed);

        return page.Heading("A level that jumps")
            .Paragraph("A random walk, driven by 0.989 N(0, 0.000254) + 0.011 N(0, 1.189), is observed with noise N(0, 1.027). The paper's series is not published, "
                + "so this one is drawn in its likeness, and only the convergence of the log-likelihoods can be compared, not their level. "
                + $"On the grid it is {grid.LogLikelihood:F5}. The Gaussian sums are reduced by Pearson's criterion. "
                + "The error of the means is the root mean square difference from the grid's. Times are in seconds, on one thread; the printed ones are from another computer.")
            .Table(
                ["M", "Log-likelihood", "Its error", "Error of the means", "Filter", "Smoother"],
                Printed.Runs.Select(printed => sums[printed.Kept].Row(
                    $"{printed.Kept}", grid, $" ({printed.LogLikelihood:F3})", $" ({printed.FilterSeconds:F2})", $" ({printed.SmootherSeconds:F2})")))
            .Paragraph("The particle smoother looks 60 to 80 steps ahead, so a part of its error stays however many particles it has.")
            .Table(["Particles", "Log-likelihood", "Its error", "Error of the means", "Filter", "Smoother"], particles.Select(run => run.Value.Row($"{run.Key:N0}", grid)))
            .Figures(
                "Figure 6. The test series, and its level by the grid smoother and by particle smoothers.",
                gallery.Keep("6-series", Plot.Observations(Series.Select(value => (ImmutableVector)value), panel with { Title = "The test series" })),
                Bands("6-grid", "Grid", grid), Particles(1_000), Particles(100_000))
            .Figures("Figure 7. The Gaussian-sum smoother with 1, 2, 4 and 128 components.", Sum(7, 1), Sum(7, 2), Sum(7, 4), Sum(7, 128))
            .Figures(
                "Figure 8. M = 1 is not the Kalman smoother: it merges after it has seen the observation, so a surprise widens it. "
                + $"The Kalman smoother has its own best variances, {kalman["level variance"]:G3} for the level and {kalman["noise variance"]:G3} for the noise.",
                Bands("8-kalman", "Kalman smoother", Smoothed.Of(kalman.Model.Smooth(Series))), Sum(8, 1));
    }

    private static Run ByGaussianSums(int kept, Gallery gallery)
    {
        gallery.Announce($"the Gaussian-sum smoother, M = {kept}");
        FilterOptions options = new() { MaxComponents = kept, Criterion = Criteria.Pearson };
        return Run.Timed(() => Model.LogLikelihood(Series, options), () => Smoothed.Of(Model.Smooth(Series, options)), repeats: 5);
    }

    private static Run ByParticles(int count, Gallery gallery)
    {
        gallery.Announce($"the particle smoother, {count:N0} particles");
        ParticleSmoother smoother = new(Model, count, seed: 1);
        return Run.Timed(() => smoother.LogLikelihood(Series), () => smoother.Smooth(Series), repeats: count < 100_000 ? 2 : 1);
    }

    private sealed record Run(Smoothed Smoothed, double FilterSeconds, double SmootherSeconds)
    {
        /// <summary>The quickest of the repeats, since the first pays for compiling.</summary>
        public static Run Timed(Func<double> filter, Func<Smoothed> smooth, int repeats)
        {
            (Smoothed smoothed, double seconds) = Quickest(smooth, repeats);
            return new(smoothed, Quickest(filter, repeats).Seconds, seconds);
        }

        public string[] Row(string name, Smoothed truth, string printedLikelihood = "", string printedFilter = "", string printedSmoother = "") =>
        [
            name, $"{Smoothed.LogLikelihood:F5}{printedLikelihood}", $"{Smoothed.LogLikelihood - truth.LogLikelihood:0.0e0}", $"{Smoothed.DistanceFrom(truth):0.0e0}",
            $"{FilterSeconds:F4}{printedFilter}", $"{SmootherSeconds:F4}{printedSmoother}",
        ];

        private static (T Result, double Seconds) Quickest<T>(Func<T> work, int repeats) => Enumerable.Range(0, repeats)
            .Select(_ => Stopwatch.StartNew()).Select(clock => (Result: work(), Seconds: clock.Elapsed.TotalSeconds)).MinBy(timed => timed.Seconds);
    }
}
