using System.Diagnostics.CodeAnalysis;
using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional;

/// <summary>
/// A matrix of a model, the same at every step or given for each. An offset is a matrix of one column.
/// A double, an array or a matrix converts to a constant one.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Stepwise
{
    private Stepwise(ImmutableMatrix[] values, bool varies) => (Values, Varies) = (new ValueList<ImmutableMatrix>(values), varies);

    /// <summary>Whether each step has its own value.</summary>
    public bool Varies { get; }

    /// <summary>The one value, or one for each step.</summary>
    public IReadOnlyList<ImmutableMatrix> Values { get; }

    /// <summary>The height of every value.</summary>
    public int RowCount => Values[0].RowCount;

    /// <summary>The width of every value.</summary>
    public int ColumnCount => Values[0].ColumnCount;

    /// <summary>A matrix for each step. The first leads from x₀ to x₁, or belongs to y₁.</summary>
    /// <exception cref="GmrException">There are none, or their shapes differ.</exception>
    public static Stepwise PerStep(IEnumerable<ImmutableMatrix> values)
    {
        ImmutableMatrix[] all = [.. values];
        int odd = Array.FindIndex(all, value => value.RowCount != all[0].RowCount || value.ColumnCount != all[0].ColumnCount);
        return all.Length == 0 ? throw new GmrException("perStep", "has no entries")
            : odd >= 0 ? throw new GmrException($"perStep entry {odd + 1}", $"is {all[odd].Shape}, but the first is {all[0].Shape}")
            : new(all, varies: true);
    }

    /// <summary>An offset for each step.</summary>
    /// <exception cref="GmrException">There are none, or their lengths differ.</exception>
    public static Stepwise PerStep(IEnumerable<ImmutableVector> values) => PerStep(values.Select(Column));

    /// <summary>A number for each step.</summary>
    /// <exception cref="GmrException">There are none.</exception>
    public static Stepwise PerStep(IEnumerable<double> values) => PerStep(values.Select(value => (ImmutableMatrix)value));

    /// <summary>A constant matrix.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Stepwise?(ImmutableMatrix? value) => value is null ? null : new([value], varies: false);

    /// <summary>A constant 1×1 matrix.</summary>
    public static implicit operator Stepwise(double value) => (ImmutableMatrix)value;

    /// <summary>A constant matrix.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Stepwise?(double[,]? value) => (ImmutableMatrix?)value;

    /// <summary>A constant matrix.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Stepwise?(Matrix<double>? value) => (ImmutableMatrix?)value;

    /// <summary>A constant column.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Stepwise?(ImmutableVector? value) => value is null ? null : Column(value);

    /// <summary>A constant column.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static implicit operator Stepwise?(double[]? value) => (ImmutableVector?)value;

    /// <summary>The value at a step, counting from 0.</summary>
    /// <exception cref="GmrException">The values end before that step.</exception>
    public ImmutableMatrix At(long index) => At(index, "perStep");

    /// <summary>The value, or the first few.</summary>
    public override string ToString() => Varies ? $"per step {Values}" : Values[0].ToString();

    internal ImmutableMatrix At(long index, string name) =>
        !Varies ? Values[0]
        : index >= 0 && index < Values.Count ? Values[(int)index]
        : throw new GmrException($"step {index + 1}", $"{name} has values for only {Values.Count} steps");

    private static ImmutableMatrix Column(ImmutableVector value) => new(value.Count, 1, value.ToArray());
}
