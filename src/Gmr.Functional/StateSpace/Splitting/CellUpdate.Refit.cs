using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;

namespace Gmr.Functional.Kernels;

internal sealed unsafe partial class CellUpdate<TShape>
{
    /// <summary>How far a second fit may move the posterior, in the deviations that the first gave it.</summary>
    private const double FurthestMove = 2;

    /// <summary>
    /// The same cell with the function fitted again where the posterior lies, which a precise reading makes far narrower than
    /// the cell.
    /// It lasts until the next call.
    /// </summary>
    [MethodImpl(Hot)]
    public Cell* Refitted(Cell* cell, int component, Expansion<TShape> expansion)
    {
        if (!FindPosterior(cell, component, precision, pull))
        {
            return cell;
        }

        // With u ~ N(μ, (LL')⁻¹), the posterior's mean is m + Cμ and its root is CL⁻ᵀ.
        Copy(cell->Mean, refit->Mean, Size);
        for (int axis = 0; axis < Reads; axis++)
        {
            double* lower = precision + Packed.Triangle(axis);
            double* column = refit->Root + (axis * Size);
            Copy(cell->Root + (axis * Size), column, Size);
            for (int earlier = 0; earlier < axis; earlier++)
            {
                Move(column, -lower[earlier], refit->Root + (earlier * Size), column, Size);
            }

            Scale(column, 1 / lower[axis], Size);
            Move(refit->Mean, pull[axis], column, refit->Mean, Size);
        }

        // The fit's own coordinates are L'(u − μ).
        expansion.Fit(refit);
        for (int axis = 0; axis < Reads; axis++)
        {
            double* slope = refit->Slopes + (axis * Outputs);
            Move(refit->Value, -pull[axis], slope, refit->Value, Outputs);
        }

        for (int axis = Reads - 1; axis >= 0; axis--)
        {
            double* lower = precision + Packed.Triangle(axis);
            double* slope = refit->Slopes + (axis * Outputs);
            Scale(slope, lower[axis], Outputs);
            for (int earlier = 0; earlier < axis; earlier++)
            {
                Move(slope, lower[earlier], refit->Slopes + (earlier * Outputs), slope, Outputs);
            }
        }

        refit[1] = refit[0] with { LogWeight = cell->LogWeight, Mean = cell->Mean, Root = cell->Root };
        return StaysPut(component) ? refit + 1 : cell;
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

    /// <summary>
    /// Whether the second fit leaves the posterior where that fit was made. If not, it would be used where it does not hold.
    /// </summary>
    [MethodImpl(Inline)]
    private bool StaysPut(int component)
    {
        double* lower = precision + Packed.Triangle(Reads);
        double* mean = pull + Reads;
        if (!FindPosterior(refit + 1, component, lower, mean))
        {
            return false;
        }

        double square = 0;
        for (int axis = Reads - 1; axis >= 0; axis--)
        {
            double moved = -pull[axis];
            for (int later = axis + 1; later < Reads; later++)
            {
                mean[axis] -= lower[Packed.Triangle(later) + axis] * mean[later];
                moved += precision[Packed.Triangle(later) + axis] * mean[later];
            }

            mean[axis] /= lower[Packed.At(axis, axis)];
            moved += precision[Packed.At(axis, axis)] * mean[axis];
            square += moved * moved;
        }

        return square <= FurthestMove * FurthestMove;
    }

    /// <summary>Writes L, the factor of I + A'N⁻¹A for N = R + Ω, and L⁻¹A'N⁻¹ν; or returns false if N is singular.</summary>
    [MethodImpl(Inline)]
    private bool FindPosterior(Cell* cell, int component, double* lower, double* pulled)
    {
        Compare(cell, component);
        Factor(noiseFactor, Outputs);
        Whiten(noiseFactor, Outputs, innovation);
        for (int axis = 0, at = 0; axis < Reads; axis++)
        {
            double* slope = gains + (axis * Outputs);
            Copy(cell->Slopes + (axis * Outputs), slope, Outputs);
            Whiten(noiseFactor, Outputs, slope);
            pulled[axis] = Dot(slope, innovation, Outputs);
            for (int other = 0; other <= axis; other++, at++)
            {
                lower[at] = (other == axis ? 1 : 0) + Dot(slope, gains + (other * Outputs), Outputs);
            }
        }

        Factor(lower, Reads);
        Whiten(lower, Reads, pulled);
        return IsRegular(noiseFactor, Outputs) && IsRegular(lower, Reads);
    }
}
