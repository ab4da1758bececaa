using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

internal sealed unsafe partial class CellUpdate<TShape>
{
    /// <summary>How far a second fit may move the posterior, in the deviations that the first gave it.</summary>
    private const double FurthestMove = 2;

    /// <summary>
    /// The same cell with the function fitted again where the posterior lies, which a precise reading makes far narrower than the cell. It
    /// lasts until the next call.
    /// </summary>
    [MethodImpl(Hot)]
    public Cell* Refitted(Cell* cell, int component, Expansion<TShape> expansion)
    {
        // Given y, u = μ + Tz with z standard. So the posterior's mean is m + Cμ and its root is CT.
        double* mean = posterior;
        double* root = posterior + Reads;
        Span<double> triangle = new(root, Packed.Triangle(Reads));
        if (!FindPosterior(cell, component, posterior) || !TryFactor(triangle, Reads, RankTolerance))
        {
            return cell;
        }

        Combine(cell->Mean, 1, cell->Root, mean, Reads, refit->Mean, Size);
        for (int axis = 0; axis < Reads; axis++)
        {
            for (int row = 0; row < Reads; row++)
            {
                work[row] = row < axis ? 0 : root[Packed.Triangle(row) + axis];
            }

            Combine(null, 1, cell->Root, work, Reads, refit->Root + (axis * Size), Size);
        }

        // The fit is made in z, and is taken back to u.
        expansion.Fit(refit);
        for (int row = 0; row < Outputs; row++)
        {
            Copy(refit->Slopes + row, work, Reads, stride: Outputs);
            SolveTransposed(triangle, new(work, Reads));
            refit->Value[row] -= Dot(work, mean, Reads);
            for (int axis = 0; axis < Reads; axis++)
            {
                refit->Slopes[(axis * Outputs) + row] = work[axis];
            }
        }

        // A second fit that takes the posterior away from where it was made would be used where it does not hold.
        refit[1] = refit[0] with { LogWeight = cell->LogWeight, Mean = cell->Mean, Root = cell->Root };
        double* moved = posterior + Packed.Width(Reads);
        bool isFound = FindPosterior(refit + 1, component, moved);
        Move(moved, -1, mean, moved, Reads);
        return isFound && Whiten(root, Reads, moved) <= FurthestMove * FurthestMove ? refit + 1 : cell;
    }

    /// <summary><see cref="Update"/> of one coordinate, after <see cref="Refitted"/> if an expansion is given.</summary>
    [MethodImpl(Hot)]
    public void UpdateScalar(Cell* cell, int component, Expansion<TShape>? expansion, double* record)
    {
        ScalarCell seen = Seen(cell, component);
        double root = cell->Root[0];
        if (expansion is not null)
        {
            double mean = seen.Mean;
            double width = Math.Sqrt(seen.Shrink);
            refit->Mean[0] = cell->Mean[0] + (root * mean);
            refit->Root[0] = root * width;
            expansion.Fit(refit);
            ScalarCell there = Seen(refit, component);
            double slope = there.Slope / width;
            ScalarCell again = new(slope, there.Noise, there.Innovation + (slope * mean));
            seen = Math.Abs(again.Mean - mean) <= FurthestMove * width ? again : seen;
        }

        record[0] = cell->LogWeight + noise[component * noiseStride] + seen.LogDensity;
        record[1] = cell->Mean[0] + (root * seen.Mean);
        record[2] = root * root * seen.Shrink;
    }

    /// <summary>Writes the mean and covariance of u given y, and returns whether every reading has noise.</summary>
    [MethodImpl(Inline)]
    private bool FindPosterior(Cell* cell, int component, double* into)
    {
        Weigh(cell, component);
        Condition(cell, null, standard, Reads, into);
        return Rank(noiseFactor, Outputs) == Outputs;
    }
}
