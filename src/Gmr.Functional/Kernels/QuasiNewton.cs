using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>
/// A climb by the BFGS method, a step at a time, so that its caller says when to stop. MathNet's minimisers throw without their
/// point when they run out of steps or into rounding, and their tolerances are absolute for values below 1.
/// </summary>
/// <param name="heightAt">The function; minus infinity where a point is ruled out.</param>
/// <param name="gradientAt">Its gradient, given the point whose height was asked last and that height.</param>
/// <param name="guess">The diagonal of the inverse curvature, until the steps show better.</param>
/// <param name="stride">No step moves a coordinate further.</param>
internal sealed class QuasiNewton(
    Func<double[], double> heightAt, Func<double[], double, double[]> gradientAt, double[] guess, double stride)
{
    private const int Memory = 100;
    private const int MostRetreats = 10;

    /// <summary>Where the function curved the wrong way, the next step is simply this much longer.</summary>
    private const double Stretch = 1.5;

    private readonly List<Secant> secants = [];
    private double[] gradient = [];
    private double[] direction = [];
    private double stretched = 1;

    public double[] Point { get; private set; } = [];

    public double Height { get; private set; }

    /// <summary>The gain from here to the top, if the function were as the steps have shown it.</summary>
    public double Expected => Lines.Dot(direction, gradient) / 2;

    /// <summary>Goes to the point whose height was asked last, and keeps what it knows of the curvature.</summary>
    public void StandAt(double[] point, double height)
    {
        (Point, Height) = (point, height);
        gradient = Lines.Of(gradientAt(point, height));
        Aim();
    }

    /// <summary>Goes back to the guess of the curvature, or returns false if it had nothing else.</summary>
    public bool Forget()
    {
        bool hasLearnt = secants.Count > 0 || stretched > 1;
        secants.Clear();
        stretched = 1;
        Aim();
        return hasLearnt;
    }

    /// <summary>Steps ahead, and backs off towards the top of a parabola until that gains enough. False if nothing does.</summary>
    public bool Step()
    {
        double slope = 2 * Expected;
        double length = Math.Min(1, stride / direction.Max(Math.Abs));
        for (int retreat = 0; retreat < MostRetreats && slope > 0; retreat++)
        {
            double[] next = [.. Point];
            Vectors.Add(next, length, direction);
            double higher = heightAt(next);
            if (higher > Height + (0.01 * length * slope))
            {
                Learn(next, higher, length);
                return true;
            }

            length *= Math.Clamp(0.5 * length * slope / (Height + (length * slope) - higher), 0.1, 0.5);
        }

        return false;
    }

    private void Learn(double[] next, double higher, double length)
    {
        (double[] move, double[] fall) = (direction, gradient);
        (Point, Height) = (next, higher);
        gradient = Lines.Of(gradientAt(next, higher));
        Lines.Set(move, length, move);
        Lines.Add(fall, -1, gradient);
        double bend = Lines.Dot(move, fall);
        if (bend > 0)
        {
            secants.Add(new(move, fall, bend, stretched));
            secants.RemoveRange(0, Math.Max(0, secants.Count - Memory));
        }
        else
        {
            stretched *= Stretch;
        }

        Aim();
    }

    /// <summary>The inverse curvature times the gradient, by the two-loop recursion.</summary>
    [MethodImpl(Jit.Hot)]
    private void Aim()
    {
        direction = [.. gradient];
        Span<double> along = stackalloc double[secants.Count];
        for (int index = secants.Count - 1; index >= 0; index--)
        {
            along[index] = Lines.Dot(secants[index].Move, direction) / secants[index].Bend;
            Lines.Add(direction, -along[index], secants[index].Fall);
        }

        for (int axis = 0; axis < guess.Length; axis++)
        {
            direction[axis] *= stretched * guess[axis];
        }

        for (int index = 0; index < secants.Count; index++)
        {
            (double[] move, double[] fall, double bend, double stretchedThen) = secants[index];
            Lines.Add(direction, (along[index] * stretched / stretchedThen) - (Lines.Dot(fall, direction) / bend), move);
        }
    }

    private readonly record struct Secant(double[] Move, double[] Fall, double Bend, double Stretched);
}
