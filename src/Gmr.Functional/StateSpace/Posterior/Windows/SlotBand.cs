using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>Fills in how nearby slots bear on one another, by following the mark that each leaves on the smoothed state.</summary>
internal sealed class SlotBand(GaussianChain chain, Slots slots)
{
    private readonly double[] reach = Lines.New(slots.Band);

    // ∂ mean / ∂m for the latest slots: a row for each coordinate, and a column for each place in the ring.
    private Sheet marks = new(chain.Size, slots.Band);
    private Sheet moved = new(chain.Size, slots.Band);
    private int next;

    [MethodImpl(Hot)]
    public void Move(ChainMove move)
    {
        for (int row = 0; row < marks.Rows; row++)
        {
            marks.Combine(move.Forward.Matrix[row], moved[row]);
        }

        (marks, moved) = (moved, marks);
    }

    /// <summary>Takes the marks through one shock. A slot gets its row of the band, and leaves a mark of its own.</summary>
    /// <param name="shock">Its number in the chain.</param>
    /// <param name="direction">g.</param>
    /// <param name="isSlot">Whether it is one.</param>
    /// <param name="spread">Ct, with C the smoothed covariance before the shock.</param>
    /// <param name="scatter">t'Ct.</param>
    [MethodImpl(Hot)]
    public void Shock(int shock, ReadOnlySpan<SparseMatrix.Entry> direction, bool isSlot, ReadOnlySpan<double> spread, double scatter)
    {
        double freedom = chain.Freedom(shock);
        marks.Combine(chain.Pull(shock), reach);
        foreach (SparseMatrix.Entry entry in direction)
        {
            Lines.Add(marks[entry.Column], -chain.Variance(shock) * entry.Value, reach);
        }

        if (!isSlot)
        {
            return;
        }

        int place = next % slots.Band;
        Lines.Set(slots.Rings[next], freedom, reach);
        slots.Rings[next, place] = Math.Max(0, freedom * (chain.Information(shock) - (freedom * scatter)));
        Span<double> mark = slots.Marks[next++];
        Lines.Set(mark, -freedom, spread);
        Lines.Add(mark, freedom * (1 + (chain.Variance(shock) * scatter)), direction);
        for (int row = 0; row < marks.Rows; row++)
        {
            marks[row, place] = mark[row];
        }
    }
}
