using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<double>;

namespace Gmr.Functional.References;

/// <summary>
/// The posterior of a series with shifts and outliers, by a method that shares nothing with the smoothers. Given which
/// steps have events, the whole series is one dense Gaussian, and each event adds a term of rank one to its covariance.
/// A Markov chain flips one event, or two neighbours, at a time.
/// </summary>
/// <remarks>The model is constant and of mean zero, observes one value, and each noise has a second component that is wider on one axis.</remarks>
public sealed class EventSampler
{
    private readonly int steps;
    private readonly int events;
    private readonly double[] extras;
    private readonly double[] logOdds;
    private readonly bool[] isOn;

    // Rows and columns: each event's size, then each step's first coordinate, then the series itself.
    private readonly double[][] table;

    private EventSampler(StateSpaceModel model, double[] series)
    {
        steps = series.Length;
        events = 2 * steps;
        var (f, g, h) = (model.Transition.At(0).ToMathNet(), model.NoiseGain.At(0).ToMathNet(), model.Observation.At(0).ToMathNet().Row(0));
        var wider = (model.SystemNoise.Components[^1].Covariance - model.SystemNoise[0].Covariance).ToMathNet().Diagonal();
        double[] extra = [wider.Maximum(), model.ObservationNoise.Components[^1].Covariance[0, 0] - model.ObservationNoise[0].Covariance[0, 0]];
        Mixture[] noises = [model.SystemNoise, model.ObservationNoise];
        extras = [.. Enumerable.Range(0, events).Select(index => extra[index % 2])];
        logOdds = [.. Enumerable.Range(0, events).Select(index => Math.Log((1 - noises[index % 2].Weights[0]) / noises[index % 2].Weights[0]))];
        isOn = new bool[events];

        var covariance = CreateMatrix.DenseIdentity<double>(steps) * model.ObservationNoise[0].Covariance[0, 0];
        var columns = CreateMatrix.Dense<double>(steps, events + steps + 1);
        var direct = CreateMatrix.Dense<double>(events + steps + 1, events + steps + 1);
        var state = model.Initial.Covariance.ToMathNet();
        for (int first = 0; first < steps; first++)
        {
            state = (f * state * f.Transpose()) + (g * model.SystemNoise[0].Covariance.ToMathNet() * g.Transpose());
            var (withReading, withLevel, shift) = (state * h, state.Column(0), g.Column(wider.MaximumIndex()));
            direct[events + first, events + first] = state[0, 0];
            columns[first, (2 * first) + 1] = 1;
            columns[first, events + steps] = series[first];
            for (int later = first; later < steps; later++)
            {
                covariance[first, later] = covariance[later, first] += h * withReading;
                columns[first, events + later] = withReading[0];
                columns[later, events + first] = h * withLevel;
                columns[later, 2 * first] = h * shift;
                direct[2 * first, events + later] = direct[events + later, 2 * first] = shift[0];
                (withReading, withLevel, shift) = (f * withReading, f * withLevel, f * shift);
            }
        }

        var present = Enumerable.Range(0, steps).Where(step => !double.IsNaN(series[step])).ToArray();
        var seen = CreateMatrix.DenseOfRowVectors(present.Select(columns.Row));
        var among = CreateMatrix.Dense(present.Length, present.Length, (row, column) => covariance[present[row], present[column]]);
        table = (seen.TransposeThisAndMultiply(among.Cholesky().Solve(seen)) - direct).ToRowArrays();
    }

    public static Posterior Run(StateSpaceModel model, double[] series, int sweeps, int seed = 1) => new EventSampler(model, series).Sample(sweeps, new(seed));

    private Posterior Sample(int sweeps, Random random)
    {
        var (means, squares, chances) = (new double[steps], new double[steps], new double[events]);
        for (int sweep = -sweeps / 10; sweep < sweeps; sweep++)
        {
            for (int index = 0; index < events; index++)
            {
                double flip = 1 / (1 + Math.Exp(-Gain(index)));
                chances[index] += sweep < 0 ? 0 : (isOn[index] ? 1 - flip : flip) / sweeps;
                if (random.NextDouble() < flip)
                {
                    Flip(index);
                }

                for (int attempt = 0; attempt < 4; attempt++)
                {
                    int other = index + 1 + random.Next(1 << (attempt + 1));
                    if (other < events && isOn[index] != isOn[other] && Math.Log(random.NextDouble()) < Gain(index, other))
                    {
                        Flip(isOn[index] ? other : index, isOn[index] ? index : other);
                    }
                }
            }

            for (int step = 0; step < steps && sweep >= 0; step++)
            {
                double mean = table[events + step][^1];
                means[step] += mean / sweeps;
                squares[step] += ((mean * mean) - table[events + step][events + step]) / sweeps;
            }
        }

        return new(
            means,
            [.. squares.Select((square, step) => Math.Sqrt(square - (means[step] * means[step])))],
            [.. chances.Where((_, index) => index % 2 == 0)],
            [.. chances.Where((_, index) => index % 2 == 1)]);
    }

    private static void Subtract(double[] line, double factor, double[] column)
    {
        var into = MemoryMarshal.Cast<double, Lanes>(line.AsSpan());
        var from = MemoryMarshal.Cast<double, Lanes>(column);
        for (int at = 0; at < into.Length; at++)
        {
            into[at] -= factor * from[at];
        }

        for (int at = into.Length * Lanes.Count; at < line.Length; at++)
        {
            line[at] -= factor * column[at];
        }
    }

    private double Change(int index) => isOn[index] ? -extras[index] : extras[index];

    private double Gain(int index) => Gain(index, table[index][^1], table[index][index]);

    private double Gain(int index, double score, double information)
    {
        double ratio = 1 + (Change(index) * information);
        return (isOn[index] ? -logOdds[index] : logOdds[index]) + (0.5 * ((Change(index) * score * score / ratio) - Math.Log(ratio)));
    }

    private double Gain(int first, int second)
    {
        double pull = Change(first) / (1 + (Change(first) * table[first][first])) * table[first][second];
        return Gain(first) + Gain(second, table[second][^1] - (pull * table[first][^1]), table[second][second] - (pull * table[first][second]));
    }

    private void Flip(params int[] indices)
    {
        foreach (int index in indices)
        {
            double[] column = [.. table[index]];
            double shrink = Change(index) / (1 + (Change(index) * column[index]));
            for (int row = 0; row < table.Length - 1; row++)
            {
                // Of a step's coordinate, only its own variance, its mean and its ties to the events are ever read.
                double factor = shrink * column[row];
                double[] line = table[row];
                if (row < events)
                {
                    Subtract(line, factor, column);
                }
                else
                {
                    line[row] -= factor * column[row];
                    line[^1] -= factor * column[^1];
                }
            }

            isOn[index] = !isOn[index];
        }
    }

    /// <summary>The first coordinate's means and deviations, and the probabilities of a shift and of an outlier, at each step.</summary>
    public sealed record Posterior(double[] Means, double[] Deviations, double[] Shifts, double[] Outliers)
    {
        /// <summary>The root mean square error of the first coordinate, in its true deviations.</summary>
        public double LevelError(SmoothedSeries smoothed) =>
            Math.Sqrt(smoothed.Steps.Select((step, index) => Math.Pow((step.Mean[0] - Means[index]) / Deviations[index], 2)).Average());

        /// <summary>The root mean square relative error of its deviation.</summary>
        public double DeviationError(SmoothedSeries smoothed) =>
            Math.Sqrt(smoothed.Steps.Select((step, index) => Math.Pow((Math.Sqrt(step.Covariance[0, 0]) / Deviations[index]) - 1, 2)).Average());

        /// <summary>The greatest error of any event's probability.</summary>
        public double ProbabilityError(SmoothedSeries smoothed) => smoothed.Steps.Select((step, index) => Math.Max(
            Math.Abs(1 - step.SystemNoiseProbabilities[0] - Shifts[index]), Math.Abs(1 - step.ObservationNoiseProbabilities[0] - Outliers[index]))).Max();
    }
}
