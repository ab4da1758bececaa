using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests;

/// <summary>One way that a step can go: x = Fx + a Gaussian, and y = Hx + a Gaussian, with NaN for what was not seen.</summary>
internal sealed record Choice(ImmutableMatrix F, Component Shock, ImmutableMatrix H, Component Noise, ImmutableVector Seen)
{
    public int Regime { get; init; }

    public int ShockIndex { get; init; }

    public int NoiseIndex { get; init; }

    public int Detection { get; init; } = -1;

    public double Factor { get; init; } = 1;

    /// <summary>Every pair of noise components of a linear model in discrete time.</summary>
    public static IEnumerable<Choice> Of(StateSpaceModel model, int step, ImmutableVector seen, int regime = 0)
    {
        var shocks = model.SystemNoise.Affine(model.NoiseGain.At(step), model.StateOffset.At(step).Column(0));
        var gain = model.ObservationNoiseGain?.At(step) ?? ImmutableMatrix.Identity(seen.Count);
        var noises = model.ObservationNoise.Affine(gain, model.ObservationOffset.At(step).Column(0));
        return Enumerable.Range(0, shocks.Count).SelectMany(shock => Enumerable.Range(0, noises.Count).Select(noise =>
            new Choice(model.Transition.At(step), shocks[shock], model.Observation.At(step), noises[noise], seen)
            {
                Regime = regime,
                ShockIndex = shock,
                NoiseIndex = noise,
            }));
    }
}

/// <summary>
/// The exact posterior with no recursion: along each path of choices, all the states are one Gaussian, conditioned in one dense
/// step.
/// </summary>
internal sealed class ChoiceEnumeration
{
    private readonly int size;

    public ChoiceEnumeration(Mixture initial, IEnumerable<IEnumerable<Choice>> steps, Regimes? chain = null)
    {
        size = initial.Dimension;
        var all = steps.Aggregate<IEnumerable<Choice>, IEnumerable<Choice[]>>([[]], (paths, choices) =>
            [.. paths.SelectMany(path => choices.Select(choice => (Choice[])[.. path, choice]))]);
        var weighed = all.SelectMany(path => initial.Components.Select(start => Condition(start, path, chain))).ToArray();
        double top = weighed.Max(path => path.Weight);
        LogLikelihood = top + Math.Log(weighed.Sum(path => Math.Exp(path.Weight - top)));
        Paths = [.. weighed.Select(path => path with { Weight = Math.Exp(path.Weight - LogLikelihood) })];
    }

    public double LogLikelihood { get; }

    public History[] Paths { get; }

    public static ChoiceEnumeration Of(StateSpaceModel model, ImmutableVector[] series) => new(
        model.Initial,
        series.Select(
            (seen, step) => (model.Regimes?.Models ?? [model]).SelectMany((own, regime) => Choice.Of(own, step, seen, regime))),
        model.Regimes);

    /// <summary>The mean and the covariance of all the states end to end.</summary>
    public (Vector<double> Mean, Matrix<double> Covariance) Whole()
    {
        var mean = Paths.Select(path => path.Weight * path.Mean).Aggregate((a, b) => a + b);
        return (mean, Paths.Select(path => path.Weight * (path.Covariance + (path.Mean - mean).OuterProduct(path.Mean - mean))).Aggregate((a, b) => a + b));
    }

    public double Probability(Func<Choice[], bool> holds) => Paths.Where(path => holds(path.Choices)).Sum(path => path.Weight);

    public void AssertMatches(IStateEstimate estimate, double tolerance)
    {
        int step = (int)estimate.Index;
        var (mean, covariance) = Whole();
        Near.Moments(mean.SubVector(step * size, size), covariance.SubMatrix(step * size, size, step * size, size), estimate.Mean,
            estimate.Covariance, tolerance);
        void Shares(Func<Choice, int> label, ImmutableVector found) =>
            Near.Equal(Enumerable.Range(0, found.Count).Select(index => Probability(path => label(path[step]) == index)), found,
                tolerance);
        Shares(choice => choice.Regime, estimate.RegimeProbabilities);
        Shares(choice => choice.ShockIndex, estimate.SystemNoiseProbabilities);
        Shares(choice => choice.NoiseIndex, estimate.ObservationNoiseProbabilities);
        Shares(choice => choice.Detection, estimate.DetectionProbabilities);
    }

    private History Condition(Component start, Choice[] path, Regimes? chain)
    {
        double logWeight = Math.Log(start.Weight);
        var (mean, covariance) = (start.Mean.ToMathNet(), start.Covariance.ToMathNet());
        for (int step = 0; step < path.Length; step++)
        {
            var choice = path[step];
            double chance = step == 0
                ? chain?.Initial[choice.Regime] ?? 1
                : chain?.Transitions[path[step - 1].Regime, choice.Regime] ?? 1;
            logWeight += Math.Log(chance * choice.Factor * choice.Shock.Weight * choice.Noise.Weight);
            var move = CreateMatrix.Dense<double>(size, mean.Count);
            move.SetSubMatrix(0, mean.Count - size, choice.F.ToMathNet());
            var next = (move * covariance * move.Transpose()) + choice.Shock.Covariance.ToMathNet();
            covariance = covariance.Append(covariance * move.Transpose()).Stack((move * covariance).Append(next));
            mean = CreateVector.DenseOfEnumerable(mean.Concat((move * mean) + choice.Shock.Mean.ToMathNet()));
        }

        (mean, covariance) =
            (mean.SubVector(size, mean.Count - size), covariance.SubMatrix(size, mean.Count - size, size, mean.Count - size));
        var seen = path.SelectMany((choice, step) => Enumerable.Range(
            0, choice.Seen.Count).Where(row => !double.IsNaN(choice.Seen[row])).Select(row => (step, row))).ToArray();
        if (seen.Length == 0)
        {
            return new(path, logWeight, mean, covariance);
        }

        var rows = CreateMatrix.Dense(seen.Length, mean.Count,
            (at, column) => column / size == seen[at].step ? path[seen[at].step].H[seen[at].row, column % size] : 0);
        var noise = CreateMatrix.Dense(seen.Length, seen.Length,
            (a, b) => seen[a].step == seen[b].step ? path[seen[a].step].Noise.Covariance[seen[a].row, seen[b].row] : 0);
        var residual = CreateVector.DenseOfEnumerable(
            seen.Select(at => path[at.step].Seen[at.row] - path[at.step].Noise.Mean[at.row])) - (rows * mean);
        var spread = ((rows * covariance * rows.Transpose()) + noise).Cholesky();
        logWeight -= ((residual * spread.Solve(residual)) + spread.DeterminantLn + (seen.Length * Math.Log(Math.Tau))) / 2;
        var cross = covariance * rows.Transpose();
        return new(
            path, logWeight, mean + (cross * spread.Solve(residual)), covariance - (cross * spread.Solve(cross.Transpose())));
    }

    internal sealed record History(Choice[] Choices, double Weight, Vector<double> Mean, Matrix<double> Covariance);
}
