using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The best point of a search, and whether the search ended by settling rather than by running out of steps.</summary>
internal sealed record Summit(double[] Point, double Height, bool Settled);

/// <summary>
/// A fit's climb. The filter's merges are held on the way, so that the objective is smooth, and are chosen afresh
/// whenever it has come some way. It stops on the gain that it still expects, which is in units of log-likelihood.
/// </summary>
internal sealed class Ascent(Objective objective, double[] curvatures, RunOptions run)
{
    private const int MostRegroupings = 6;

    /// <summary>No step moves a coordinate further.</summary>
    private const double Stride = 2;

    /// <summary>The gains after which the merges are stale: on the way, and at the top.</summary>
    private const double Far = 20, Some = 0.5;

    /// <summary>An expected gain that small steps in a likelihood can account for.</summary>
    private const double Slight = 0.1;

    /// <summary>Whether a point and its height are close below a top that is known already, so that the climb can end there.</summary>
    public Func<double[], double, bool>? IsKnown { get; init; }

    public Summit From(double[] start, double tolerance, int mostSteps = 200)
    {
        double groupedAt = objective.Height(start, regroups: true);
        if (start.Length == 0 || double.IsNegativeInfinity(groupedAt))
        {
            return new(start, groupedAt, start.Length == 0);
        }

        double[] guess = Array.ConvertAll(curvatures, curvature => 1 / Math.Max(curvature, 0.1));
        QuasiNewton climb = new(point => objective.Height(point), objective.Gradient, guess, Stride);
        climb.StandAt(start, groupedAt);
        for (int step = 0, regroupings = 0; step < mostSteps; step++)
        {
            run.Reached(1 - Math.Pow(0.9, step));
            double expected = climb.Expected;
            bool isTop = !(expected > tolerance);
            if (climb.Height - groupedAt > (isTop ? Some : Far) && regroupings++ < MostRegroupings)
            {
                groupedAt = objective.Height(climb.Point, regroups: true);
                climb.StandAt(climb.Point, groupedAt);
            }
            else if (isTop || IsKnown?.Invoke(climb.Point, climb.Height) == true)
            {
                return new(climb.Point, climb.Height, Settled: double.IsFinite(expected));
            }
            else if (!climb.Step() && (expected < Slight || !climb.Forget()))
            {
                return new(climb.Point, climb.Height, Settled: expected < Slight);
            }
        }

        return new(climb.Point, climb.Height, Settled: false);
    }
}
