using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>
/// The components that a reduction has left so far, merged in place. Each keeps its label, which is its index in the
/// starting mixture; a merge keeps the lower of its two.
/// </summary>
internal sealed class Survivors
{
    /// <summary>Labels in a page, as a power of two.</summary>
    private const int PageBits = 11;

    private readonly ulong[] alive;

    /// <summary>How many of each page's labels are gone, where there is more than one page.</summary>
    private readonly int[]? dropped;

    /// <summary>Takes the records over and will change them.</summary>
    public Survivors(Packed records)
    {
        (Records, Count) = (records, records.Count);
        alive = new ulong[(Count >> 6) + 1];
        dropped = Count >> PageBits > 0 ? new int[(Count >> PageBits) + 1] : null;
        alive.AsSpan().Fill(ulong.MaxValue);
        alive[^1] = (1UL << Count) - 1;
    }

    /// <summary>By label. Those of components that were merged away are stale.</summary>
    public Packed Records { get; }

    public int Count { get; private set; }

    [MethodImpl(Jit.Inline)]
    public bool IsAlive(int label) => (alive[label >> 6] >> label & 1) != 0;

    [MethodImpl(Jit.Inline)]
    public Survivors Merge(int first, int second)
    {
        Moments.Merge(Records[first], Records[second], Records.Dimension);
        Drop(second);
        return this;
    }

    [MethodImpl(Jit.Inline)]
    public void Drop(int label)
    {
        alive[label >> 6] &= ~(1UL << label);
        Count--;
        if (dropped is not null)
        {
            dropped[label >> PageBits]++;
        }
    }

    /// <summary>A component's place among the survivors.</summary>
    public int IndexOf(int label)
    {
        int index = BitOperations.PopCount(alive[label >> 6] & ((1UL << label) - 1));
        for (int page = 0; page < label >> PageBits; page++)
        {
            index += (1 << PageBits) - dropped![page];
        }

        for (int word = label >> PageBits << (PageBits - 6); word < label >> 6; word++)
        {
            index += BitOperations.PopCount(alive[word]);
        }

        return index;
    }

    /// <summary>The survivors' labels, in order.</summary>
    [MethodImpl(Jit.Hot)]
    public int[] Labels()
    {
        int[] labels = new int[Count];
        for (int word = 0, index = 0; word < alive.Length; word++)
        {
            for (ulong bits = alive[word]; bits != 0; bits &= bits - 1)
            {
                labels[index++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return labels;
    }

    public Packed ToPacked() => Records.Pick(Labels());
}
