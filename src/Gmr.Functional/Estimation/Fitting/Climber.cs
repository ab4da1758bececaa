using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Gmr.Functional;

/// <summary>The best point of a search, and whether the search ended by settling rather than by running out of trials.</summary>
internal sealed record Summit(double[] Point, double LogLikelihood, bool Settled);

/// <summary>Nelder and Mead's search, which needs no gradient and so copes with the small jumps that switching merges leave in a likelihood.</summary>
/// <param name="logLikelihood">Of unbounded coordinates in which a step of 1 is large. Where it throws a <see cref="GmrException"/>, the point is ruled out.</param>
/// <param name="run">Its threads share the starts.</param>
internal sealed class Climber(Func<double[], double> logLikelihood, RunOptions run)
{
    /// <summary>MathNet's tolerance is relative; heights are measured from this far below, which makes it absolute.</summary>
    private const double Depth = 1e6;

    private readonly int callersThread = Environment.CurrentManagedThreadId;
    private int trials;

    /// <summary>The best of a search from each start; the earliest wins a tie.</summary>
    public Summit Best(IReadOnlyList<double[]> starts, double tolerance, int trialsEach, double stride = 1)
    {
        Summit[] summits = new Summit[starts.Count];
        trials = 0;
        Parallel.For(0, starts.Count, new ParallelOptions { MaxDegreeOfParallelism = run.Threads, CancellationToken = run.Cancellation },
            index => summits[index] = Climb(starts[index], tolerance, trialsEach, stride, starts.Count));
        run.Reached(1);
        return summits.Aggregate((best, next) => next.LogLikelihood > best.LogLikelihood ? next : best);
    }

    private Summit Climb(double[] start, double tolerance, int mostTrials, double stride, int climbs)
    {
        Summit best = new(start, Height(start), Settled: start.Length == 0);
        if (start.Length == 0 || double.IsNegativeInfinity(best.LogLikelihood))
        {
            return best;
        }

        double origin = best.LogLikelihood;
        double Descent(Vector<double> vector)
        {
            double[] point = vector.ToArray();
            double height = Height(point);
            best = height > best.LogLikelihood ? new(point, height, Settled: false) : best;
            if (Interlocked.Increment(ref trials) is int done && done % 8 == 0 && Environment.CurrentManagedThreadId == callersThread)
            {
                run.Progress?.Report(Math.Min(0.99, (double)done / (mostTrials * climbs)));
            }

            return Math.Min(Depth + origin - height, 1e300);
        }

        try
        {
            NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Descent), CreateVector.DenseOfArray(start), CreateVector.Dense(start.Length, stride), tolerance / Depth, mostTrials);
            return best with { Settled = true };
        }
        catch (MaximumIterationsException)
        {
            return best;
        }
    }

    private double Height(double[] point)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return logLikelihood(point);
        }
        catch (GmrException)
        {
            return double.NegativeInfinity;
        }
    }
}
