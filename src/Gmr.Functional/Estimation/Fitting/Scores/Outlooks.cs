using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>What each of a step's children expects of a few readings, which is all that a fit prices its merges by.</summary>
internal static class Outlooks
{
    /// <summary>The steps ahead: the present reading, the next, and one late enough to show a slope.</summary>
    private static readonly int[] Horizons = [0, 1, 8];

    /// <summary>The children as Gaussians over those readings, with the log-weights that they have so far.</summary>
    [MethodImpl(Hot)]
    public static Packed Of(Tape tape, ScoredModel model, Brood brood, int step, Sheet spreads, Sheet means)
    {
        Stage stage = model.Stages[step];
        Sheet rows = Rows(stage, tape.Size, model.Clearing);
        int count = rows.Rows;
        Packed parents = new(tape.Parents(step), count);
        Span<double> line = stackalloc double[rows.Stride];
        for (int parent = 0; parent < parents.Count; parent++)
        {
            for (int row = 0, at = 0; row < count; row++)
            {
                tape.Covariance(step, parent).Combine(rows[row], line);
                for (int column = 0; column <= row; column++)
                {
                    parents.Covariance(parent)[at++] = Lines.Dot(rows[column], line);
                }
            }
        }

        Packed noises = Noises(model, brood, stage, rows);
        ReadOnlySpan<Child> children = tape.Children(step);
        Packed outlooks = new(children.Length, count);
        Span<double> gain = stackalloc double[count];
        for (int index = 0; index < children.Length; index++)
        {
            Child child = children[index];
            outlooks.Weight(index) = child.Share;
            for (int row = 0, at = 0; row < count; row++)
            {
                gain[row] = Lines.Dot(rows[row], spreads[index]);
                outlooks.Mean(index)[row] = Lines.Dot(rows[row], means[index]);
                for (int column = 0; column <= row; column++, at++)
                {
                    double predicted = parents.Covariance(child.Parent)[at] + noises.Covariance(child.System)[at];
                    outlooks.Covariance(index)[at] = predicted - (gain[row] * child.Precision * gain[column]);
                }
            }
        }

        return outlooks;
    }

    private static Sheet Rows(Stage stage, int size, Clearing? clearing)
    {
        int ahead = Math.Min(size - (clearing is null ? 0 : 1), Horizons.Length);
        Sheet rows = new(ahead + (clearing is null ? 0 : 1), size);
        Span<double> before = stackalloc double[rows.Stride];
        Lines.Add(rows[0], 1, stage.Row[0]);
        for (int row = 1; row < ahead; row++)
        {
            rows[row - 1].CopyTo(rows[row]);
            for (int lead = Horizons[row - 1]; lead < Horizons[row]; lead++)
            {
                rows[row].CopyTo(before);
                Lines.Map(stage.Motion.Backward.Matrix, before, rows[row]);
            }
        }

        // A shift and an episode foretell the same readings until the episode is cleared.
        if (clearing is not null)
        {
            rows[ahead, clearing.Value.Coordinate] = 1;
        }

        return rows;
    }

    /// <summary>
    /// What each component of the system noise adds. The readings keep the observation noise of a mean over the whole
    /// series, as no finer difference could matter, and so their covariance is regular even where they repeat one another.
    /// </summary>
    private static Packed Noises(ScoredModel model, Brood brood, Stage stage, Sheet rows)
    {
        Packed noises = new(model.System.Count, rows.Rows);
        double finest = model.UsualError / model.Stages.Length;
        Span<double> column = stackalloc double[rows.Rows];
        for (int axis = 0; axis < model.System.Dimension; axis++)
        {
            for (int row = 0, at = 0; row < rows.Rows; row++)
            {
                column[row] = Lines.Dot(stage.Motion.Shocks[axis], rows[row]);
                for (int other = 0; other <= row; other++, at++)
                {
                    for (int system = 0; system < noises.Count; system++)
                    {
                        double floor = axis == 0 && other == row ? finest : 0;
                        noises.Covariance(system)[at] += (brood.Variances[system, axis] * column[row] * column[other]) + floor;
                    }
                }
            }
        }

        return noises;
    }
}
