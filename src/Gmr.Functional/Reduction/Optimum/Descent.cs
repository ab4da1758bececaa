using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Limited-memory BFGS from the origin, for a non-negative function of well-scaled parameters. A descent here ends
/// by running out of steps or into rounding, at a value that may be 1e-20. MathNet's minimisers treat both as failures
/// and throw without their point, and their tolerances are absolute for values below 1.
/// </summary>
internal static class Descent
{
    public const int LeastSteps = 20;

    /// <summary>A divergence that is not worth lowering: densities then agree to ten digits.</summary>
    public const double Negligible = 1e-21;

    private const int MostSteps = 2500;
    private const int Memory = 100;
    private const int MostTries = 30;

    /// <summary>The descent has settled when this many iterations gain less than <see cref="Settled"/> of the value.</summary>
    private const int Window = 20;
    private const double Settled = 1e-5;

    /// <summary>The lowest point found, and the number of evaluations.</summary>
    /// <param name="evaluate">Gives the value at a point, and fills in the gradient. Both arrays may be padded.</param>
    /// <param name="size">The number of parameters.</param>
    /// <param name="affordableSteps">The evaluations to allow, within fixed bounds.</param>
    /// <param name="cancellation">Checked at each iteration.</param>
    public static (double[] Point, int Steps) Minimise(
        Func<double[], double[], double> evaluate, int size, double affordableSteps, CancellationToken cancellation)
    {
        int steps = 0;
        Sample current = At(new double[(size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count]);
        List<Secant> secants = [];
        double earlier = current.Value;
        for (int iteration = 1; steps < Math.Clamp(affordableSteps, LeastSteps, MostSteps) && current.Value > Negligible; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (SearchLine(current, Direction(current.Gradient, secants), At) is not Sample next)
            {
                break;
            }

            (double[] move, double[] turn) = (Sum(next.Point, -1, current.Point), Sum(next.Gradient, -1, current.Gradient));
            if (Dot(move, turn) is double curvature and > 0)
            {
                secants.Add(new(move, turn, curvature));
                secants.RemoveRange(0, Math.Max(0, secants.Count - Memory));
            }

            current = next;
            if (iteration % Window == 0)
            {
                if (current.Value > earlier * (1 - Settled))
                {
                    break;
                }

                earlier = current.Value;
            }
        }

        return (current.Point, steps);

        Sample At(double[] point)
        {
            steps++;
            double[] gradient = new double[point.Length];
            return new(point, evaluate(point, gradient), gradient);
        }
    }

    /// <summary>The inverse curvature times the gradient, by the two-loop recursion. The way down is against it.</summary>
    [MethodImpl(Jit.Hot)]
    private static double[] Direction(double[] gradient, List<Secant> secants)
    {
        double[] direction = [.. gradient];
        Span<double> along = stackalloc double[secants.Count];
        for (int index = secants.Count - 1; index >= 0; index--)
        {
            along[index] = Dot(secants[index].Move, direction) / secants[index].Curvature;
            Add(direction, -along[index], secants[index].Turn);
        }

        for (int index = 0; index < secants.Count; index++)
        {
            Add(direction, along[index] - (Dot(secants[index].Turn, direction) / secants[index].Curvature), secants[index].Move);
        }

        return direction;
    }

    /// <summary>Brackets a step that meets the weak Wolfe conditions. Null if no step goes down.</summary>
    private static Sample? SearchLine(Sample from, double[] direction, Func<double[], Sample> at)
    {
        double slope = Dot(from.Gradient, direction);
        (double low, double high, double step) = (0, double.PositiveInfinity, Math.Min(1, 0.5 / Math.Sqrt(Dot(direction, direction))));
        Sample? lowest = null;
        for (int tries = 0; tries < MostTries && slope > 0; tries++)
        {
            Sample next = at(Sum(from.Point, -step, direction));
            if (!(next.Value < from.Value - (1e-4 * step * slope)))
            {
                high = step;
            }
            else if (Dot(next.Gradient, direction) > 0.9 * slope)
            {
                (low, lowest) = (step, next);
            }
            else
            {
                return next;
            }

            step = double.IsFinite(high) ? low + (0.3 * (high - low)) : 4 * step;
        }

        return lowest;
    }

    private static double[] Sum(double[] start, double factor, double[] other)
    {
        double[] sum = [.. start];
        Add(sum, factor, other);
        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private static void Add(double[] sum, double factor, double[] other)
    {
        Span<Vector<double>> left = Vectors(sum), right = Vectors(other);
        for (int index = 0; index < left.Length; index++)
        {
            left[index] += factor * right[index];
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double Dot(double[] one, double[] other)
    {
        Span<Vector<double>> left = Vectors(one), right = Vectors(other);
        Vector<double> sum = default;
        for (int index = 0; index < left.Length; index++)
        {
            sum += left[index] * right[index];
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(Jit.Inline)]
    private static Span<Vector<double>> Vectors(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    private sealed record Sample(double[] Point, double Value, double[] Gradient);

    private readonly record struct Secant(double[] Move, double[] Turn, double Curvature);
}
