using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.References;

/// <summary>
/// Kitagawa's non-linear benchmark, x' = x/2 + 25x/(1 + x²) + 8 cos 1.2n + v and y = x²/20 + w, whose posterior has two modes.
/// </summary>
internal sealed record Growth(double SystemVariance, double NoiseVariance)
{
    public const double InitialVariance = 5;

    private const double Reach = 40, Step = 0.05;

    private static readonly double[] Nodes =
        [.. Enumerable.Range(0, (int)(2 * Reach / Step) + 1).Select(node => (node * Step) - Reach)];

    public static double Drift(double x) => (x / 2) + (25 * x / (1 + (x * x)));

    public static double Forcing(int index) => 8 * Math.Cos(1.2 * (index + 1));

    public StateSpaceModel Model(int length) => StateSpaceModel
        .Nonlinear(
            StateFunction.Of(1, (x, _, next) => next[0] = Drift(x[0])), StateFunction.Of(1, (x, _, y) => y[0] = x[0] * x[0] / 20),
            Mixture.Normal(0, SystemVariance), Mixture.Normal(0, NoiseVariance), Mixture.Normal(0, InitialVariance))
        .With(stateOffset: Stepwise.PerStep(Enumerable.Range(0, length).Select(Forcing)));

    /// <summary>The filter and the smoother by sums over a grid; the second is computed when it is read.</summary>
    public (Estimate[] Filtered, Lazy<Estimate[]> Smoothed) OnAGrid(double[] series)
    {
        List<double[]> densities = [];
        List<Estimate> filtered = [];
        double[] density = Normalised([.. Nodes.Select(x => Bell(x, InitialVariance))]);
        double logLikelihood = 0;
        for (int index = 0; index < series.Length; index++)
        {
            double[] predicted = new double[Nodes.Length];
            ForEachMove(index, (from, to, chance) => predicted[to] += chance * density[from]);
            double[] updated = Seen(predicted, series[index]);
            logLikelihood += Math.Log(Enumerable.Sum(updated));
            densities.Add(density = Normalised(updated));
            filtered.Add(Moments(density, logLikelihood));
        }

        return ([.. filtered], new(() => Smoothed(series, densities, logLikelihood)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate[] ByParticles(double[] series, int count, int seed)
    {
        Particles particles = new(count, 0, InitialVariance, seed);
        Estimate[] estimates = new Estimate[series.Length];
        (double deviation, double peak) = (Math.Sqrt(SystemVariance), Bell(0, NoiseVariance));
        for (int index = 0; index < series.Length; index++)
        {
            Vector<double> forcing = new(Forcing(index)), seen = new(series[index]), floor = new(-600);
            Span<Vector<double>> states = particles[0], weights = particles.Weights, shocks = particles.Normals();
            for (int block = 0; block < states.Length; block++)
            {
                var x = states[block];
                states[block] = x = (0.5 * x) + (25 * x / (Vector<double>.One + (x * x))) + forcing + (deviation * shocks[block]);
                var error = seen - (0.05 * x * x);
                weights[block] *= peak * Vector.Exp(Vector.MaxNative(floor, -0.5 / NoiseVariance * error * error));
            }

            estimates[index] = particles.Finish();
        }

        return estimates;
    }

    private static double Bell(double x, double variance) => Math.Exp(-0.5 * x * x / variance) / Math.Sqrt(Math.Tau * variance);

    private static double[] Normalised(double[] masses)
    {
        double total = Enumerable.Sum(masses);
        return [.. masses.Select(mass => mass / total)];
    }

    private static Estimate Moments(double[] masses, double logLikelihood)
    {
        double mean = masses.Select((mass, node) => mass * Nodes[node]).Sum();
        return new([mean], [Math.Sqrt(masses.Select((mass, node) => mass * Math.Pow(Nodes[node] - mean, 2)).Sum())], logLikelihood);
    }

    private Estimate[] Smoothed(double[] series, List<double[]> densities, double logLikelihood)
    {
        Estimate[] smoothed = new Estimate[series.Length];
        double[] later = [.. Nodes.Select(_ => 1.0)];
        for (int index = series.Length - 1; index >= 0; index--)
        {
            smoothed[index] = Moments(Normalised([.. densities[index].Select((mass, node) => mass * later[node])]), logLikelihood);
            double[] seen = Normalised(Seen(later, series[index]));
            later = new double[Nodes.Length];
            ForEachMove(index, (from, to, chance) => later[from] += chance * seen[to]);
        }

        return smoothed;
    }

    private double[] Seen(double[] masses, double y) =>
        [.. masses.Select((mass, node) => mass * Bell(y - (Nodes[node] * Nodes[node] / 20), NoiseVariance))];

    /// <summary>
    /// Every move between nodes within seven deviations. Along a row the Gaussian's ratios are themselves geometric.
    /// </summary>
    private void ForEachMove(int index, Action<int, int, double> move)
    {
        double reach = 7 * Math.Sqrt(SystemVariance);
        double decay = Math.Exp(-Step * Step / SystemVariance);
        for (int from = 0; from < Nodes.Length; from++)
        {
            double centre = Drift(Nodes[from]) + Forcing(index);
            int first = Math.Max(0, (int)((centre - reach + Reach) / Step));
            double chance = Step * Bell(Nodes[first] - centre, SystemVariance);
            double ratio = Math.Exp(-Step * (Nodes[first] - centre + (Step / 2)) / SystemVariance);
            for (int to = first; to < Nodes.Length && Nodes[to] < centre + reach; to++, chance *= ratio, ratio *= decay)
            {
                move(from, to, chance);
            }
        }
    }
}
