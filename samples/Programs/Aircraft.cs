using Gmr.Functional;
using Gmr.Functional.Plots;

namespace Programs;

/// <summary>
/// Follows a turning aircraft through glint and clutter. The state is (x, vx, y, vy, turn rate), in metres, seconds and
/// radians.
/// </summary>
public static class Aircraft
{
    private const double Period = 2, Detection = 0.9, NearestRange = 2000, FurthestRange = 12_000;
    private const int Scans = 90, ClutterPerScan = 40;

    private static readonly StateFunction Radar = new RangeBearing(X: 0, Y: 2);
    private static readonly StateFunction Turn = new CoordinatedTurn(Period: Period);
    private static readonly ImmutableVector Start = [-7000, 40, -1000, 110, 0];

    /// <summary>One reading in ten glints, and is five times as far off.</summary>
    private static readonly Mixture Glint = Mixture.Multivariate(
        [0.9, 0.1], [[0, 0], [0, 0]], [ImmutableMatrix.Diagonal(400, 25e-6), ImmutableMatrix.Diagonal(10_000, 625e-6)]);

    public static void Run(TextWriter output)
    {
        ImmutableVector[] truth = [.. Flight()];
        Random random = new(1);
        ImmutableVector[][] scans = [.. truth.Select(state => Detect(state, random))];

        Clutter clutter = new(Detection, Density: ClutterPerScan / ((FurthestRange - NearestRange) * Math.Tau));
        FilterStep[] filtered = [.. Model().PdaFilter(scans, clutter, new() { MaxComponents = 8 })];
        IReadOnlyList<SmoothedStep> smoothed = filtered.Smooth().Steps;

        output.WriteLine($"filtered: {Error(filtered, truth):F0} m off");
        output.WriteLine($"two scans later: {Error(filtered.SmoothWithLag(2), truth):F0} m off");
        output.WriteLine($"smoothed: {Error(smoothed, truth):F0} m off");
        int agreed = smoothed.Count(step => (step.RegimeProbabilities[1] > 0.5) == (RateAt(step.Index) != 0));
        output.WriteLine($"turning or not: right at {agreed} of {Scans} scans");

        string path = Path.Join(Directory.CreateTempSubdirectory("aircraft").FullName, "track.svg");
        TrackPlotOptions options =
            new() { Title = "An aircraft in glint and clutter", XLabel = "east (m)", YLabel = "north (m)", Truth = truth };
        File.WriteAllText(path, Plot.Track(filtered, options).Svg);
        output.WriteLine($"figure: {path}");
    }

    /// <summary>Two regimes that last: straight flight, and a turn whose rate is drawn as it begins.</summary>
    private static StateSpaceModel Model()
    {
        const double Half = Period * Period / 2;
        double[,] gain = { { Half, 0, 0 }, { Period, 0, 0 }, { 0, Half, 0 }, { 0, Period, 0 }, { 0, 0, 1 } };
        double[,] straightOn =
            { { 1, Period, 0, 0, 0 }, { 0, 1, 0, 0, 0 }, { 0, 0, 1, Period, 0 }, { 0, 0, 0, 1, 0 }, { 0, 0, 0, 0, 0 } };
        Mixture initial = Mixture.Normal(Start, ImmutableMatrix.Diagonal(2500, 100, 2500, 100, 0.0025));
        StateSpaceModel Regime(StateFunction motion, double rateVariance) =>
            StateSpaceModel.Nonlinear(
                motion, Radar, Mixture.Normal([0, 0, 0], ImmutableMatrix.Diagonal(0.1, 0.1, rateVariance)), Glint, initial, gain);

        return StateSpaceModel.Switching([1, 0], [[0.95, 0.05], [0.07, 0.93]], Regime(straightOn, 0.0025), Regime(Turn, 1e-6));
    }

    private static double RateAt(long scan) => scan switch
    {
        >= 25 and < 42 => -0.06,
        >= 58 and < 76 => 0.08,
        _ => 0,
    };

    private static IEnumerable<ImmutableVector> Flight()
    {
        ImmutableVector state = Start;
        for (int scan = 0; scan < Scans; scan++)
        {
            yield return state = Turn.Apply([.. state.Take(4), RateAt(scan)]);
        }
    }

    private static ImmutableVector[] Detect(ImmutableVector state, Random random)
    {
        ImmutableVector Anywhere() =>
            [double.Lerp(NearestRange, FurthestRange, random.NextDouble()), Math.Tau * (random.NextDouble() - 0.5)];
        ImmutableVector[] seen = random.NextDouble() < Detection
            ? [Radar.Apply(state) + Glint.Sample(1, random.Next()).Single()]
            : [];
        return [.. seen, .. Enumerable.Range(0, ClutterPerScan).Select(_ => Anywhere())];
    }

    private static double Error(IEnumerable<IStateEstimate> steps, ImmutableVector[] truth) =>
        Math.Sqrt(steps.Select(step => step.Mean - truth[step.Index]).Average(off => (off[0] * off[0]) + (off[2] * off[2])));
}
