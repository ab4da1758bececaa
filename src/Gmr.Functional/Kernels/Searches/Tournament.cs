using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>The least of a fixed number of entries, each of which may change in logarithmic time.</summary>
internal readonly struct Tournament
{
    /// <summary>Node n holds the lesser of nodes 2n and 2n + 1, and the second half holds the entries.</summary>
    private readonly Entry[] nodes;

    public Tournament(int places)
    {
        nodes = new Entry[2 * places];
        nodes.AsSpan().Fill(Entry.None);
    }

    /// <summary>The slot of the least entry, or −1.</summary>
    public int Winner => nodes[1].Slot;

    [MethodImpl(Jit.Hot)]
    public void Enter(int place, Entry entry)
    {
        for (int node = (nodes.Length / 2) + place; node > 0 && !nodes[node].Is(entry); node >>= 1)
        {
            nodes[node] = entry;
            Entry rival = nodes[node ^ 1];
            if (rival.Cost < entry.Cost || (rival.Cost == entry.Cost && rival.Order < entry.Order))
            {
                entry = rival;
            }
        }
    }

    public readonly record struct Entry(double Cost, long Order, int Slot)
    {
        public static Entry None => new(double.PositiveInfinity, long.MaxValue, -1);

        [MethodImpl(Jit.Inline)]
        public bool Is(Entry other) => Cost == other.Cost && Order == other.Order && Slot == other.Slot;
    }
}
