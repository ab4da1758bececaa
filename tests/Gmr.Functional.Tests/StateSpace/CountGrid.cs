using MathNet.Numerics;

namespace Gmr.Functional.Tests;

/// <summary>The exact posterior of a counted random walk, on a fine grid, with the textbook probabilities.</summary>
internal sealed class CountGrid
{
    private const double Step = 0.04;

    private static readonly double[] Levels = [.. Enumerable.Range(-400, 801).Select(node => node * Step)];

    public CountGrid(StateSpaceModel model, double[] series)
    {
        var regimes = model.Regimes?.Models.ToArray() ?? [model];
        double Chance(int from, int to) => model.Regimes?.Transitions[from, to] ?? 1;
        double[][] Mixed(double[][] laws, Func<int, int, double> chance) =>
            [.. regimes.Select((_, to) => Levels
                .Select((_, at) => laws.Select((law, from) => law[at] * chance(from, to)).Sum()).ToArray())];
        double[][] Moved(double[][] laws) => [.. laws.Select((law, regime) => Blurred(law, regimes[regime].SystemNoise))];
        static double[][] Times(double[][] left, double[][] right) =>
            [.. left.Select((law, regime) => law.Select((value, at) => value * right[regime][at]).ToArray())];

        var evidence = series.Select(count => regimes.Select(regime => Evidence(regime, count)).ToArray()).ToArray();
        double[] start = [.. Levels.Select(level => Step * model.Initial.Density(level))];
        double[][] law = [.. regimes.Select((_, regime) => start.Select(mass => mass * (model.Regimes?.Initial[regime] ?? 1)).ToArray())];
        List<double[][]> forward = [];
        foreach (var seen in evidence)
        {
            forward.Add(Times(Moved(law), seen));
            law = Mixed(forward[^1], Chance);
        }

        LogLikelihood = Math.Log(forward[^1].Sum(part => part.Sum()));
        double[][] later = [.. regimes.Select(_ => Levels.Select(_ => 1.0).ToArray())];
        Smoothed = new double[series.Length][];
        for (int step = series.Length - 1; step >= 0; step--)
        {
            var masses = Mixed(Times(forward[step], later), (_, _) => 1 / Math.Exp(LogLikelihood))[0];
            Smoothed[step] = masses;
            later = Mixed(Moved(Times(later, evidence[step])), (to, from) => Chance(from, to));
        }
    }

    public double LogLikelihood { get; }

    private double[][] Smoothed { get; }

    public static double Probability(Family family, double count, double signal)
    {
        static double Softplus(double odds) => Math.Max(odds, 0) + Math.Log(1 + Math.Exp(-Math.Abs(odds)));
        static double Choose(double first, double second) =>
            SpecialFunctions.GammaLn(first + second + 1) - SpecialFunctions.GammaLn(first + 1) - SpecialFunctions.GammaLn(second + 1);
        double odds = signal - Math.Log(family.Size ?? 1);
        return Math.Exp(family switch
        {
            { Size: double size } => Choose(count, size - 1) - (count * Softplus(-odds)) - (size * Softplus(odds)),
            { Trials: long trials } => Choose(count, trials - count) - (count * Softplus(-odds)) - ((trials - count) * Softplus(odds)),
            _ => (count * signal) - Math.Exp(signal) - SpecialFunctions.GammaLn(count + 1),
        });
    }

    public double Expect(int step, Func<double, double> function) =>
        Levels.Select((level, at) => function(level) * Smoothed[step][at]).Sum();

    private static double[] Evidence(StateSpaceModel model, double count) => double.IsNaN(count)
        ? [.. Levels.Select(_ => 1.0)]
        : Blurred([.. Levels.Select(level => Probability(model.Family!, count, level))], model.ObservationNoise);

    /// <summary>For a noise whose components have no mean.</summary>
    private static double[] Blurred(double[] values, Mixture noise)
    {
        static double Mass(int apart, double variance) => variance == 0
            ? (apart == 0 ? 1 : 0)
            : Step * Math.Exp(-Math.Pow(apart * Step, 2) / (2 * variance)) / Math.Sqrt(Math.Tau * variance);
        double[] kernel = [.. Levels.Select((_, apart) => noise.Components.Sum(part => part.Weight * Mass(apart, part.Covariance[0, 0])))];
        var blurred = new double[values.Length];
        for (int to = 0; to < values.Length; to++)
        {
            for (int from = 0; from < values.Length; from++)
            {
                blurred[to] += kernel[Math.Abs(to - from)] * values[from];
            }
        }

        return blurred;
    }
}
