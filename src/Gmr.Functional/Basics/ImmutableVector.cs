using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional;

/// <summary>Numbers that compare by value. A double, an array, a collection expression or a MathNet vector converts to one.</summary>
[CollectionBuilder(typeof(ImmutableVector), nameof(Create))]
[TypeFormatterSource(typeof(Notebook))]
public sealed partial record ImmutableVector : IReadOnlyList<double>, IFormattable
{
    private readonly double[] values;

    /// <summary>Takes the array over without copying it.</summary>
    internal ImmutableVector(double[] values) => this.values = values;

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <inheritdoc/>
    public double this[int index] => values[index];

    /// <summary>Copies the values.</summary>
    public static ImmutableVector Create(params ReadOnlySpan<double> values) => new(values.ToArray());

    /// <summary>A vector of one element.</summary>
    public static implicit operator ImmutableVector(double value) => new([value]);

    /// <summary>Copies the array.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public static implicit operator ImmutableVector?(double[]? values) => values is null ? null : Create(values);

    /// <summary>Copies the vector.</summary>
    [return: NotNullIfNotNull(nameof(values))]
    public static implicit operator ImmutableVector?(Vector<double>? values) => values is null ? null : new(values.ToArray());

    /// <summary>The values, without a copy.</summary>
    public ReadOnlySpan<double> AsSpan() => values;

    /// <summary>A copy that the caller may change.</summary>
    public double[] ToArray() => AsSpan().ToArray();

    /// <summary>A copy for MathNet's arithmetic.</summary>
    public Vector<double> ToMathNet() => CreateVector.DenseOfArray(values);

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => ((IEnumerable<double>)values).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Equal element by element, with NaN (a missing value) equal to itself.</summary>
    public bool Equals(ImmutableVector? other) => other is not null && AsSpan().SequenceEqual(other.values);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Aggregate(Count, HashCode.Combine);

    /// <summary>The first elements, to six digits.</summary>
    public override string ToString() => Text.List(Count, index => Text.Number(values[index]));

    /// <summary>The first elements in a number format, as in <c>$"{mean:F1}"</c>.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        string.IsNullOrEmpty(format) ? ToString() : Text.List(Count, index => values[index].ToString(format, formatProvider));
}
