using System.Runtime.CompilerServices;
using Gmr.Functional.References;

namespace Gmr.Functional.Benchmarks;

/// <summary>
/// A mean and a covariance, with the steps of the Kalman and the cubature filter done in place and without allocation.
/// </summary>
internal sealed class OneGaussian(int size, int outputs)
{
    private readonly double[] root = new double[size * size], point = new double[size], product = new double[size * size];
    private readonly double[] values =
        new double[2 * size * Math.Max(size, outputs)], expected = new double[Math.Max(size, outputs)];
    private readonly double[] spread =
        new double[outputs * outputs], cross = new double[outputs * size], innovation = new double[outputs];

    public double[] Mean { get; } = new double[size];

    public double[] Covariance { get; } = new double[size * size];

    public static double[] Flat(ImmutableMatrix matrix) => [.. matrix.ToArray().Cast<double>()];

    public static double[] ShockCovariance(StateSpaceModel model) =>
        Flat(model.NoiseGain.At(0) * model.SystemNoise.Covariance * model.NoiseGain.At(0).Transpose());

    /// <summary>The cubature Kalman filter. A mixture noise is replaced by the Gaussian with its covariance.</summary>
    public static Estimate[] Cubature(StateSpaceModel model, StateMap? motion, StateMap sensor, int angle, ImmutableVector[] series)
    {
        var state = Starting(model);
        var (transition, shocks, noise) =
            (Flat(model.Transition.At(0)), ShockCovariance(model), Flat(model.ObservationNoise.Covariance));
        return [.. series.Select((reading, index) =>
        {
            StepTime at = new(index, index + 1, 1);
            if (motion is null)
            {
                state.Predict(transition, shocks);
            }
            else
            {
                state.Predict(motion, at, shocks);
            }

            state.Update(sensor, at, angle, noise, reading.AsSpan());
            return state.ToEstimate();
        })];
    }

    public static OneGaussian Starting(StateSpaceModel model)
    {
        OneGaussian state = new(model.StateDimension, model.ObservationDimension);
        model.Initial.Mean.AsSpan().CopyTo(state.Mean);
        Flat(model.Initial.Covariance).CopyTo(state.Covariance, 0);
        return state;
    }

    public Estimate ToEstimate()
    {
        double[] deviations = new double[size];
        for (int row = 0; row < size; row++)
        {
            deviations[row] = Math.Sqrt(Covariance[row * (size + 1)]);
        }

        return new([.. Mean], deviations, double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Predict(double[] transition, double[] shocks)
    {
        Project(transition, size, point, product, Covariance, shocks);
        point.CopyTo(Mean, 0);
    }

    /// <summary>Returns the observation's density.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Update(double[] observation, double[] noise, ReadOnlySpan<double> reading)
    {
        Project(observation, outputs, expected, cross, spread, noise);
        return Condition(reading, -1);
    }

    /// <summary>The moments of a weighted sum of others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Blend(OneGaussian[] parts, ReadOnlySpan<double> weights)
    {
        Array.Clear(Mean);
        Array.Clear(Covariance);
        for (int part = 0; part < parts.Length; part++)
        {
            for (int row = 0; row < size; row++)
            {
                Mean[row] += weights[part] * parts[part].Mean[row];
            }
        }

        for (int part = 0; part < parts.Length; part++)
        {
            var (mean, covariance) = (parts[part].Mean, parts[part].Covariance);
            for (int row = 0, at = 0; row < size; row++)
            {
                for (int column = 0; column < size; column++, at++)
                {
                    Covariance[at] += weights[part] * (covariance[at] + ((mean[row] - Mean[row]) * (mean[column] - Mean[column])));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(double[] left, int from, double[] right, int start, int count)
    {
        double sum = 0;
        for (int index = 0; index < count; index++)
        {
            sum += left[from + index] * right[start + index];
        }

        return sum;
    }

    private static void Cholesky(double[] matrix, double[] lower, int count)
    {
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double left = matrix[(row * count) + column] - Dot(lower, row * count, lower, column * count, column);
                lower[(row * count) + column] = row == column ? Math.Sqrt(left) : left / lower[column * (count + 1)];
            }
        }
    }

    private static double Wrapped(double angle) => angle - (Math.Tau * Math.Round(angle / Math.Tau));

    /// <summary>Am, AP and APA' + the noise.</summary>
    private void Project(double[] matrix, int rows, double[] mean, double[] half, double[] covariance, double[] noise)
    {
        for (int row = 0; row < rows; row++)
        {
            mean[row] = Dot(matrix, row * size, Mean, 0, size);
            for (int column = 0; column < size; column++)
            {
                half[(row * size) + column] = Dot(matrix, row * size, Covariance, column * size, size);
            }
        }

        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double entry = noise[(row * rows) + column] + Dot(half, row * size, matrix, column * size, size);
                covariance[(row * rows) + column] = covariance[(column * rows) + row] = entry;
            }
        }
    }

    private void Predict(StateMap motion, StepTime at, double[] shocks)
    {
        Transform(motion, at, size, -1, Covariance, shocks);
        expected.AsSpan(0, size).CopyTo(Mean);
    }

    private void Update(StateMap sensor, StepTime at, int angle, double[] noise, ReadOnlySpan<double> reading)
    {
        Transform(sensor, at, outputs, angle, spread, noise);
        for (int row = 0; row < outputs; row++)
        {
            for (int column = 0; column < size; column++)
            {
                double sum = 0;
                for (int axis = 0; axis <= column; axis++)
                {
                    sum += root[(column * size) + axis] * (values[(2 * axis * outputs) + row] - values[(((2 * axis) + 1) * outputs) + row]);
                }

                cross[(row * size) + column] = sum / (2 * Math.Sqrt(size));
            }
        }

        Condition(reading, angle);
    }

    /// <summary>
    /// Leaves the mean of the function at the 2n cubature points in expected, and their deviations from it in values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(StateMap function, StepTime at, int width, int angle, double[] covariance, double[] noise)
    {
        Cholesky(Covariance, root, size);
        Array.Clear(expected);
        for (int node = 0; node < 2 * size; node++)
        {
            double reach = node % 2 == 0 ? Math.Sqrt(size) : -Math.Sqrt(size);
            for (int row = 0; row < size; row++)
            {
                point[row] = Mean[row] + (reach * root[(row * size) + (node / 2)]);
            }

            var value = values.AsSpan(node * width, width);
            function(point, at, value);
            for (int row = 0; row < width; row++)
            {
                value[row] = row == angle ? values[row] + Wrapped(value[row] - values[row]) : value[row];
                expected[row] += value[row] / (2 * size);
            }
        }

        noise.CopyTo(covariance, 0);
        for (int node = 0; node < 2 * size; node++)
        {
            var value = values.AsSpan(node * width, width);
            for (int row = 0; row < width; row++)
            {
                value[row] -= expected[row];
                for (int column = 0; column <= row; column++)
                {
                    covariance[(column * width) + row] =
                        covariance[(row * width) + column] += value[row] * value[column] / (2 * size);
                }
            }
        }
    }

    /// <summary>Whitens the innovation and the cross-covariance row by row, and takes each in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Condition(ReadOnlySpan<double> reading, int angle)
    {
        Cholesky(spread, spread, outputs);
        double square = 0, scale = 1;
        for (int row = 0; row < outputs; row++)
        {
            double pivot = spread[row * (outputs + 1)];
            double difference = row == angle ? Wrapped(reading[row] - expected[row]) : reading[row] - expected[row];
            innovation[row] = (difference - Dot(spread, row * outputs, innovation, 0, row)) / pivot;
            (square, scale) = (square + (innovation[row] * innovation[row]), scale * pivot * Math.Sqrt(Math.Tau));
            var gain = cross.AsSpan(row * size, size);
            for (int column = 0; column < size; column++)
            {
                for (int earlier = 0; earlier < row; earlier++)
                {
                    gain[column] -= spread[(row * outputs) + earlier] * cross[(earlier * size) + column];
                }

                gain[column] /= pivot;
                Mean[column] += gain[column] * innovation[row];
                for (int other = 0; other <= column; other++)
                {
                    Covariance[(other * size) + column] = Covariance[(column * size) + other] -= gain[column] * gain[other];
                }
            }
        }

        return Math.Exp(-0.5 * square) / scale;
    }
}
