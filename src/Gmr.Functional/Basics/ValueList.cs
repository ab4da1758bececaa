using System.Collections;

namespace Gmr.Functional;

/// <summary>A read-only list that compares and prints by its items, so that records which hold one do too.</summary>
[TypeFormatterSource(typeof(Notebook))]
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>
{
    private readonly T[] items = items;

    public int Count => items.Length;

    public T this[int index] => items[index];

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override bool Equals(object? obj) => obj is ValueList<T> other && items.SequenceEqual(other.items);

    public override int GetHashCode() => items.Aggregate(Count, HashCode.Combine);

    public override string ToString() => Text.List(Count, index => $"{items[index]}");
}
