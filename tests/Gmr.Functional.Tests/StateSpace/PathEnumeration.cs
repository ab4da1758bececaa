using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests;

/// <summary>
/// The exact posterior with no recursion: along each path of noise components the states and the observations are
/// jointly Gaussian, as linear maps of all the noises, and are conditioned in one dense step.
/// </summary>
internal sealed class PathEnumeration
{
    private readonly StateSpaceModel model;
    private readonly List<(int[] Choice, double LogWeight, Gaussian[] States)> paths;

    public PathEnumeration(StateSpaceModel model, ImmutableVector[] series)
    {
        this.model = model;
        Mixture[] sources = [model.Initial, .. series.SelectMany(_ => new[] { model.SystemNoise, model.ObservationNoise })];
        var choices = sources.Aggregate<Mixture, IEnumerable<int[]>>([[]], (all, source) => all.SelectMany(path => Enumerable.Range(0, source.Count).Select(next => (int[])[.. path, next])));
        paths = [.. choices.Select(choice => Condition(choice, [.. sources.Select((source, index) => source[choice[index]])], series))];
        double top = paths.Max(path => path.LogWeight);
        LogLikelihood = top + Math.Log(paths.Sum(path => Math.Exp(path.LogWeight - top)));
    }

    public double LogLikelihood { get; }

    public Mixture State(int step, Func<int[], bool>? where = null) =>
        Mixture.Create(paths.Where(path => where?.Invoke(path.Choice) ?? true).Select(path => new Component(Math.Exp(path.LogWeight - LogLikelihood), path.States[step])));

    public void AssertMatches(IStateEstimate estimate, double tolerance)
    {
        int step = (int)estimate.Index;
        Near.Moments(State(step).Mean, State(step).Covariance, estimate.Mean, estimate.Covariance, tolerance);
        Near.Equal(Shares(1 + (2 * step), model.SystemNoise.Count), estimate.SystemNoiseProbabilities, tolerance);
        Near.Equal(Shares(2 + (2 * step), model.ObservationNoise.Count), estimate.ObservationNoiseProbabilities, tolerance);
    }

    private IEnumerable<double> Shares(int source, int count) =>
        Enumerable.Range(0, count).Select(component => paths.Where(path => path.Choice[source] == component).Sum(path => Math.Exp(path.LogWeight - LogLikelihood)));

    private (int[], double, Gaussian[]) Condition(int[] choice, Component[] noises, ImmutableVector[] series)
    {
        var covariance = noises.Select(noise => noise.Covariance.ToMathNet()).Aggregate((a, b) => a.DiagonalStack(b));
        Matrix<double> Selecting(int source) => CreateMatrix.DenseIdentity<double>(covariance.RowCount)
            .SubMatrix(noises[..source].Sum(noise => noise.Mean.Count), noises[source].Mean.Count, 0, covariance.RowCount);

        List<(Matrix<double> Map, Vector<double> Mean)> states = [];
        List<(Vector<double> Row, double Residual)> seen = [];
        var (map, mean) = (Selecting(0), noises[0].Mean.ToMathNet());
        for (int step = 0; step < series.Length; step++)
        {
            var (f, g, h) = (model.Transition.At(step).ToMathNet(), model.NoiseGain.At(step).ToMathNet(), model.Observation.At(step).ToMathNet());
            map = (f * map) + (g * Selecting(1 + (2 * step)));
            mean = (f * mean) + model.StateOffset.At(step).ToMathNet().Column(0) + (g * noises[1 + (2 * step)].Mean.ToMathNet());
            states.Add((map, mean));
            var residual = series[step].ToMathNet() - (h * mean) - model.ObservationOffset.At(step).ToMathNet().Column(0) - noises[2 + (2 * step)].Mean.ToMathNet();
            seen.AddRange(((h * map) + Selecting(2 + (2 * step))).EnumerateRows().Zip(residual).Where(entry => !double.IsNaN(entry.Item2)));
        }

        var (logWeight, shift) = (noises.Sum(noise => Math.Log(noise.Weight)), CreateVector.Dense<double>(covariance.RowCount));
        if (seen.Count > 0)
        {
            var (rows, residuals) = (CreateMatrix.DenseOfRowVectors(seen.Select(entry => entry.Row)), CreateVector.DenseOfEnumerable(seen.Select(entry => entry.Residual)));
            var spread = (rows * covariance * rows.Transpose()).Cholesky();
            logWeight -= ((residuals * spread.Solve(residuals)) + spread.DeterminantLn + (seen.Count * Math.Log(2 * Math.PI))) / 2;
            shift = covariance * rows.Transpose() * spread.Solve(residuals);
            covariance -= covariance * rows.Transpose() * spread.Solve(rows * covariance);
        }

        return (choice, logWeight, [.. states.Select(state => Gaussian.Create(state.Mean + (state.Map * shift), state.Map * covariance * state.Map.Transpose()))]);
    }
}
