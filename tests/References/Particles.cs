using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gmr.Functional.References;

/// <summary>The exact or the estimated posterior at one step.</summary>
internal sealed record Estimate(double[] Mean, double[] Deviation, double LogLikelihood)
{
    public static Estimate Of(IStateEstimate step)
    {
        double[] deviations = new double[step.Mean.Count];
        for (int row = 0; row < deviations.Length; row++)
        {
            deviations[row] = Math.Sqrt(step.Covariance[row, row]);
        }

        return new(step.Mean.ToArray(), deviations, (step as FilterStep)?.State.LogLikelihood ?? double.NaN);
    }

    /// <summary>The root mean square distance of the means from the exact ones, in the exact deviations.</summary>
    public static double Error(IEnumerable<Estimate> exact, IEnumerable<Estimate> found) =>
        Distance(exact, found, estimate => estimate.Mean);

    public static double DeviationError(IEnumerable<Estimate> exact, IEnumerable<Estimate> found) =>
        Distance(exact, found, estimate => estimate.Deviation);

    private static double Distance(IEnumerable<Estimate> exact, IEnumerable<Estimate> found, Func<Estimate, double[]> part) =>
        Math.Sqrt(Enumerable.Zip(exact, found, (truth, own) =>
            part(truth).Select((value, row) => Math.Pow((part(own)[row] - value) / truth.Deviation[row], 2)).Average()).Average());
}

/// <summary>
/// The machinery of a bootstrap particle filter: an array for each coordinate, vector arithmetic, no allocation in a step, and
/// systematic resampling without branches whenever the effective size falls below half.
/// </summary>
internal sealed class Particles
{
    private readonly double[][] coordinates;
    private readonly double[] weights;
    private readonly int[] parents;
    private double[] spare;
    private Chance chance;
    private double logLikelihood;

    /// <summary>The count must be a multiple of 8.</summary>
    public Particles(int count, ImmutableVector mean, ImmutableVector variances, int seed)
    {
        chance = new(seed);
        (weights, spare, parents) = (new double[count], new double[count], new int[count + 1]);
        Array.Fill(weights, 1.0 / count);
        coordinates = [.. mean.Select(_ => new double[count])];
        for (int row = 0; row < mean.Count; row++)
        {
            chance.FillNormal(coordinates[row]);
            foreach (ref var block in this[row])
            {
                block = new Vector<double>(mean[row]) + (Math.Sqrt(variances[row]) * block);
            }
        }
    }

    public Span<Vector<double>> Weights => Blocks(weights);

    public Span<Vector<double>> this[int row] => Blocks(coordinates[row]);

    /// <summary>Fresh standard normals, which last until the next call.</summary>
    public Span<Vector<double>> Normals()
    {
        chance.FillNormal(spare);
        return Blocks(spare);
    }

    /// <summary>Ends a step whose likelihoods have been multiplied into <see cref="Weights"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Estimate Finish()
    {
        Vector<double> sum = default, squares = default;
        foreach (var block in Weights)
        {
            (sum, squares) = (sum + block, squares + (block * block));
        }

        double total = Vector.Sum(sum);
        foreach (ref var block in Weights)
        {
            block *= 1 / total;
        }

        logLikelihood += Math.Log(total);
        Estimate estimate = new(new double[coordinates.Length], new double[coordinates.Length], logLikelihood);
        for (int row = 0; row < coordinates.Length; row++)
        {
            (estimate.Mean[row], estimate.Deviation[row]) = Moments(row);
        }

        if (total * total / Vector.Sum(squares) < weights.Length / 2)
        {
            Resample();
        }

        return estimate;
    }

    private static Span<Vector<double>> Blocks(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Deviation) Moments(int row)
    {
        Vector<double> origin = new(coordinates[row][0]), first = default, second = default;
        Span<Vector<double>> values = this[row], shares = Weights;
        for (int block = 0; block < values.Length; block++)
        {
            var offset = values[block] - origin;
            (first, second) = (first + (shares[block] * offset), second + (shares[block] * offset * offset));
        }

        double shift = Vector.Sum(first);
        return (origin[0] + shift, Math.Sqrt(Math.Max(0, Vector.Sum(second) - (shift * shift))));
    }

    /// <summary>Each particle marks where its offspring start; a later one overwrites the mark of one that has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Resample()
    {
        var (shares, marks) = (weights, parents);
        int count = shares.Length;
        Array.Clear(marks);
        double place = chance.Uniform();
        for (int index = 0; index < shares.Length; index++)
        {
            marks[Math.Min(double.ConvertToIntegerNative<int>(place), count)] = index;
            place += shares[index] * count;
        }

        for (int index = 0, latest = 0; index < marks.Length; index++)
        {
            int gain = marks[index] - latest;
            marks[index] = latest += gain & ~(gain >> 31);
        }

        for (int row = 0; row < coordinates.Length; row++)
        {
            var (from, into) = (coordinates[row], spare);
            for (int index = 0; index < into.Length; index++)
            {
                into[index] = from[marks[index]];
            }

            (coordinates[row], spare) = (into, from);
        }

        Array.Fill(shares, 1.0 / count);
    }
}
