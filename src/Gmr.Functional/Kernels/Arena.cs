using System.Runtime.CompilerServices;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Scratch memory that never moves, aligned for the widest loads and not cleared. Each thread keeps the arenas it has
/// finished with, so that a filter step allocates none. One that is never disposed is simply collected.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int Alignment = 64;
    private const long LargestKept = 1 << 24;

    [ThreadStatic]
    private static Arena? spare;

    private byte[][] chunks = [];
    private byte* start;
    private long capacity;
    private long used;
    private Arena? next;

    public static Arena Rent()
    {
        Arena arena = spare ?? new();
        (spare, arena.next, arena.used) = (arena.next, null, 0);
        return arena;
    }

    [MethodImpl(Jit.Inline)]
    public T* Take<T>(long count)
        where T : unmanaged
    {
        long bytes = ((count * sizeof(T)) + Alignment - 1) & -Alignment;
        if (used + bytes > capacity)
        {
            Grow(bytes);
        }

        used += bytes;
        return (T*)(start + used - bytes);
    }

    public double* Copy(ReadOnlySpan<double> values)
    {
        double* copy = Take<double>(values.Length);
        values.CopyTo(new(copy, values.Length));
        return copy;
    }

    public void Dispose()
    {
        if (capacity <= LargestKept)
        {
            chunks = chunks.Length > 1 ? [chunks[^1]] : chunks;
            (next, spare) = (spare, this);
        }
    }

    /// <summary>Earlier chunks stay alive, since pointers into them are out.</summary>
    private void Grow(long bytes)
    {
        capacity = Math.Max(Math.Max(bytes, Math.Min(2 * capacity, LargestKept)), 1 << 15);
        if (capacity + Alignment > Array.MaxLength)
        {
            throw new GmrException("workspace", "would pass 2 GiB; use fewer components or coordinates");
        }

        byte[] chunk = GC.AllocateUninitializedArray<byte>((int)capacity + Alignment, pinned: true);
        chunks = [.. chunks, chunk];
        start = (byte*)(((nint)Unsafe.AsPointer(ref chunk[0]) + Alignment - 1) & -Alignment);
        used = 0;
    }
}
