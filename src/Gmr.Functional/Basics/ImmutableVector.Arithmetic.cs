using Gmr.Functional.Kernels;

namespace Gmr.Functional;

public sealed partial record ImmutableVector
{
    /// <summary>The sum, element by element.</summary>
    /// <exception cref="GmrException">The lengths differ.</exception>
    public static ImmutableVector operator +(ImmutableVector left, ImmutableVector right) => left.Pair(right, (x, y) => x + y);

    /// <summary>The difference, element by element.</summary>
    /// <exception cref="GmrException">The lengths differ.</exception>
    public static ImmutableVector operator -(ImmutableVector left, ImmutableVector right) => left.Pair(right, (x, y) => x - y);

    /// <summary>The opposite.</summary>
    public static ImmutableVector operator -(ImmutableVector vector) => vector.Each(value => -value);

    /// <summary>Every element multiplied.</summary>
    public static ImmutableVector operator *(double factor, ImmutableVector vector) => vector.Each(value => factor * value);

    /// <summary>Every element multiplied.</summary>
    public static ImmutableVector operator *(ImmutableVector vector, double factor) => factor * vector;

    /// <summary>Every element divided.</summary>
    public static ImmutableVector operator /(ImmutableVector vector, double divisor) => vector.Each(value => value / divisor);

    /// <summary>The inner product.</summary>
    /// <exception cref="GmrException">The lengths differ.</exception>
    public double Dot(ImmutableVector other) => Moments.Dot(values, Matching(other).values);

    /// <summary>The Euclidean length, with no overflow on the way.</summary>
    public double Norm() => values.Aggregate(0.0, double.Hypot);

    private ImmutableVector Each(Converter<double, double> change) => new(Array.ConvertAll(values, change));

    private ImmutableVector Pair(ImmutableVector other, Func<double, double, double> combine) =>
        new([.. Enumerable.Zip(values, Matching(other).values, combine)]);

    private ImmutableVector Matching(ImmutableVector other) =>
        other.Count == Count ? other : throw new GmrException("vectors", $"have {Count} and {other.Count} elements, but need as many");
}
