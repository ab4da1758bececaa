namespace Gmr.Functional;

/// <summary>The best point of a search, and whether the search ended by settling rather than by running out of steps.</summary>
internal sealed record Summit(double[] Point, double Height, bool Settled);

/// <summary>
/// The BFGS method. The filter's merges are held while it climbs, so that the objective is smooth, and are chosen afresh
/// whenever it has come some way. It stops on the gain that it still expects, which is in units of log-likelihood.
/// </summary>
internal sealed class Ascent(Objective objective, double[] curvatures, RunOptions run)
{
    private const int MostRetreats = 10;
    private const int MostRegroupings = 6;

    /// <summary>No step moves a coordinate further.</summary>
    private const double Stride = 2;

    /// <summary>The gains after which the merges are stale: on the way, and at the top.</summary>
    private const double Far = 20, Some = 0.5;

    /// <summary>An expected gain that small steps in a likelihood can account for.</summary>
    private const double Slight = 0.1;

    private ImmutableMatrix Guess => ImmutableMatrix.Diagonal([.. curvatures.Select(curvature => 1 / Math.Max(curvature, 0.1))]);

    public Summit From(double[] start, double tolerance, int mostSteps = 200)
    {
        double[] point = start;
        double height = objective.Height(point, regroups: true);
        if (point.Length == 0 || double.IsNegativeInfinity(height))
        {
            return new(point, height, point.Length == 0);
        }

        ImmutableVector gradient = objective.Gradient(point, height);
        ImmutableMatrix inverse = Guess;
        (double groupedAt, int regroupings, bool isGuess) = (height, 0, true);
        for (int step = 0; step < mostSteps; step++)
        {
            run.Reached(1 - Math.Pow(0.9, step));
            ImmutableVector direction = inverse * gradient;
            double expected = direction.Dot(gradient) / 2;
            bool isTop = !(expected > tolerance);
            if (height - groupedAt > (isTop ? Some : Far) && regroupings++ < MostRegroupings)
            {
                groupedAt = height = objective.Height(point, regroups: true);
                gradient = objective.Gradient(point, height);
                continue;
            }

            if (isTop)
            {
                return new(point, height, Settled: double.IsFinite(expected));
            }

            if (Advance(point, height, direction, 2 * expected) is not (double[] next, double higher))
            {
                if (isGuess || expected < Slight)
                {
                    return new(point, height, Settled: expected < Slight);
                }

                (inverse, isGuess) = (Guess, true);
                continue;
            }

            ImmutableVector slope = objective.Gradient(next, higher);
            inverse = Updated(inverse, new ImmutableVector(next) - point, gradient - slope);
            (point, height, gradient, isGuess) = (next, higher, slope, false);
        }

        return new(point, height, Settled: false);
    }

    /// <summary>Where the objective curved the wrong way, the next step is simply longer.</summary>
    private static ImmutableMatrix Updated(ImmutableMatrix inverse, ImmutableVector move, ImmutableVector fall)
    {
        double bend = move.Dot(fall);
        if (!(bend > 0))
        {
            return inverse * 1.5;
        }

        ImmutableVector pulled = inverse * fall;
        double stretch = 1 + (pulled.Dot(fall) / bend);
        return inverse + ImmutableMatrix.Of(move.Count, move.Count, (row, column) =>
            ((stretch * move[row] * move[column]) - (pulled[row] * move[column]) - (move[row] * pulled[column])) / bend);
    }

    /// <summary>Steps along the direction, and backs off towards the top of a parabola until that gains enough.</summary>
    private (double[] Point, double Height)? Advance(double[] point, double height, ImmutableVector direction, double slope)
    {
        double length = Math.Min(1, Stride / direction.Max(Math.Abs));
        for (int retreat = 0; retreat < MostRetreats; retreat++)
        {
            double[] next = (point + (direction * length)).ToArray();
            double higher = objective.Height(next);
            if (higher > height + (0.01 * length * slope))
            {
                return (next, higher);
            }

            length *= Math.Clamp(0.5 * length * slope / (height + (length * slope) - higher), 0.1, 0.5);
        }

        return null;
    }
}
