using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>What can be wrong with the parts of a linear model. One set of checks serves the first fault and all of them.</summary>
internal static class ModelFaults
{
    /// <summary>Admits weights that were rounded for print or held in single precision.</summary>
    private const double WeightSlack = 1e-5;

    /// <summary>The faults, in order. The mixtures' dimensions say what shape each matrix must have.</summary>
    public static IEnumerable<GmrException> Of(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain, Stepwise? stateOffset, Stepwise? observationOffset)
    {
        Extent states = new(initial.Dimension, "initial");
        Extent noises = new(systemNoise.Dimension, "systemNoise");
        Extent observed = new(observationNoise.Dimension, "observationNoise");
        GmrException?[] faults =
        [
            InWeights("systemNoise", systemNoise),
            InWeights("observationNoise", observationNoise),
            InWeights("initial", initial),
            noiseGain is null ? MissingGain(states.Size, noises.Size) : null,
            InMatrix("F", transition, states, states),
            InMatrix("H", observation, observed, states),
            InMatrix("G", noiseGain, states, noises),
            InMatrix("stateOffset", stateOffset, states, null),
            InMatrix("observationOffset", observationOffset, observed, null),
        ];
        return faults.OfType<GmrException>();
    }

    /// <exception cref="GmrException">The matrix is given, and is not finite or not of the size of the mixture named.</exception>
    public static void RequireSquare(string name, Stepwise? matrix, int size, string source)
    {
        if (InMatrix(name, matrix, new(size, source), new(size, source)) is GmrException fault)
        {
            throw fault;
        }
    }

    private static GmrException? InWeights(string name, Mixture mixture) => Math.Abs(mixture.TotalWeight - 1) <= WeightSlack
        ? null
        : new(name, $"the weights sum to {Text.Number(mixture.TotalWeight)}, and must sum to one");

    private static GmrException? MissingGain(int states, int noises) => noises == states
        ? null
        : new("systemNoise", $"has {noises} coordinates and the state has {states}, so G ({states}×{noises}) must be given");

    /// <summary>With no <paramref name="columns"/> it must be one column.</summary>
    private static GmrException? InMatrix(string name, Stepwise? matrix, Extent rows, Extent? columns)
    {
        if (matrix is null)
        {
            return null;
        }

        int width = columns?.Size ?? 1;
        if (matrix.RowCount != rows.Size || matrix.ColumnCount != width)
        {
            string across = columns is null ? "" : $", and a column for each of {columns.Source}";
            string shape = $"{rows.Size}×{width}: a row for each coordinate of {rows.Source}{across}";
            return new(name, $"is {matrix.Values[0].Shape}, but must be {shape}");
        }

        for (int index = 0; index < matrix.Values.Count; index++)
        {
            ReadOnlySpan<double> entries = matrix.Values[index].AsSpan();
            if (!Moments.AreFinite(entries))
            {
                return new(matrix.Varies ? $"{name}, perStep entry {index + 1}" : name, Validation.NonFinite(entries)!);
            }
        }

        return null;
    }

    /// <summary>A count of coordinates, and the mixture that it is read from.</summary>
    private sealed record Extent(int Size, string Source);
}
