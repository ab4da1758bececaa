using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// Answers for single steps of a chain that will not change again. It keeps only some of the covariances, and carries one
/// forward for the others, which costs one step each when they are asked for in order. Any thread may ask.
/// </summary>
internal sealed class ChainReplay
{
    /// <summary>The numbers that the kept covariances may take.</summary>
    private const long Room = 1 << 21;

    private readonly GaussianChain chain;
    private readonly Slots slots;
    private readonly int spacing;
    private readonly Sheet[] kept;
    private readonly Sheet current;
    private readonly Sheet workspace;
    private readonly Lock turn = new();
    private int reached = -1;
    private int keptCount;

    public ChainReplay(GaussianChain chain, Slots slots)
    {
        this.chain = chain;
        this.slots = slots;
        current = new(chain.Size, chain.Size);
        workspace = Congruence.Workspace(chain.Size);
        spacing = (int)Math.Max(Math.Sqrt(chain.Links) / 4, 1 + ((long)chain.Links * current.All.Length / Room));
        kept = new Sheet[(chain.Links / spacing) + 1];
    }

    /// <summary>
    /// For the combinations Tx at one link: their covariance, and how their mean follows the m of some slots.
    /// </summary>
    /// <param name="link">Where in the chain.</param>
    /// <param name="rows">T.</param>
    /// <param name="members">The slots.</param>
    [MethodImpl(Hot)]
    public (double[] Covariance, ImmutableMatrix Effects) Project(int link, SparseMatrix rows, int[] members)
    {
        Sheet spreads = Spreads(link, rows);
        double[] covariance = new double[Packed.Triangle(rows.Rows)];
        for (int row = 0; row < rows.Rows; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                covariance[Packed.At(row, column)] = Lines.Dot(rows[column], spreads[row]);
            }
        }

        double[] effects = new double[rows.Rows * members.Length];
        for (int index = 0; index < members.Length; index++)
        {
            int own = (members[index] / slots.PerStep) + 1;
            int shock = chain.MoveAt(own).Standard + (members[index] % slots.PerStep);
            double[] line = own > link ? PullBefore(link, own, shock) : Mark(link, own, shock, members[index]);
            for (int row = 0; row < rows.Rows; row++)
            {
                effects[(row * members.Length) + index] = own > link ? Lines.Dot(spreads[row], line) : Lines.Dot(rows[row], line);
            }
        }

        return (covariance, new(rows.Rows, members.Length, effects));
    }

    /// <summary>The slots of some steps, with a band that holds them all.</summary>
    public Slots Stretch(int first, int steps)
    {
        Slots near = new(steps, slots.PerStep, steps, chain.Size);
        slots.Scores.AsSpan(first * slots.PerStep, near.Count).CopyTo(near.Scores);
        slots.Means.AsSpan(first * slots.PerStep, near.Count).CopyTo(near.Means);
        slots.Variances.AsSpan(first * slots.PerStep, near.Count).CopyTo(near.Variances);
        SlotBand band = new(chain, near);
        lock (turn)
        {
            Reach(first);
            Reach(first + steps, band);
        }

        return near;
    }

    /// <summary>TC.</summary>
    private Sheet Spreads(int link, SparseMatrix rows)
    {
        lock (turn)
        {
            Reach(link);
            Sheet spreads = new(rows.Rows, chain.Size);
            for (int row = 0; row < rows.Rows; row++)
            {
                current.Combine(rows[row], spreads[row]);
            }

            return spreads;
        }
    }

    /// <summary>Makes the current covariance that of a link. With a band to fill, it goes through every link on the way.</summary>
    private void Reach(int link, SlotBand? band = null)
    {
        int nearest = Math.Min(link / spacing, keptCount - 1);
        if (band is null && nearest >= 0 && (reached > link || reached < nearest * spacing))
        {
            kept[nearest].All.CopyTo(current.All);
            reached = nearest * spacing;
        }

        while (reached < link)
        {
            chain.AdvanceCovariance(++reached, current, workspace, band);
            if (reached == keptCount * spacing)
            {
                kept[keptCount++] = current.Copy();
            }
        }
    }

    /// <summary>The gradient of a later slot's score in the state at this link.</summary>
    private double[] PullBefore(int link, int own, int shock)
    {
        double[] pull = Lines.New(chain.Size);
        double[] spare = Lines.New(chain.Size);
        Lines.Set(pull, -chain.Freedom(chain.ShockAt(own, shock)), chain.Pull(chain.ShockAt(own, shock)));
        for (int at = own; at > link; at--)
        {
            ChainMove move = chain.MoveAt(at);
            for (int earlier = (at == own ? shock : move.Shocks.Rows) - 1; earlier >= 0; earlier--)
            {
                int number = chain.ShockAt(at, earlier);
                Lines.Add(pull, -chain.Variance(number) * Lines.Dot(move.Shocks[earlier], pull), chain.Pull(number));
            }

            Lines.Map(move.Backward.Matrix, pull, spare);
            (pull, spare) = (spare, pull);
        }

        return pull;
    }

    /// <summary>The gradient of the mean at this link in the m of a slot that is not later.</summary>
    private double[] Mark(int link, int own, int shock, int slot)
    {
        double[] mark = slots.Marks[slot].ToArray();
        double[] spare = Lines.New(chain.Size);
        for (int at = own; at <= link; at++)
        {
            ChainMove move = chain.MoveAt(at);
            if (at > own)
            {
                Lines.Map(move.Forward.Matrix, mark, spare);
                (mark, spare) = (spare, mark);
            }

            for (int later = at == own ? shock + 1 : 0; later < move.Shocks.Rows; later++)
            {
                int number = chain.ShockAt(at, later);
                Lines.Add(mark, -chain.Variance(number) * Lines.Dot(chain.Pull(number), mark), move.Shocks[later]);
            }
        }

        return mark;
    }
}
