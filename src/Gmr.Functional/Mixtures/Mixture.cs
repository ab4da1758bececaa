using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A weighted sum of Gaussians of one dimension. The weights need not sum to one, so a mixture can be an intensity:
/// the density carries the total weight, while moments, quantiles and samples are those of the normalised mixture.
/// An <see cref="Empty"/> one has a density of zero, and no moments, quantiles or samples.
/// Two mixtures are equal when they hold the same numbers in the same order.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed partial record Mixture
{
    // Filled on first use. A race computes the same value twice, which is harmless.
    private double[]? whole;
    private DensityTable? densities;

    /// <summary>Takes valid records over without copying them.</summary>
    internal Mixture(Packed packed) => Packed = packed;

    /// <summary>The number of components, also called the order.</summary>
    public int Count => Packed.Count;

    /// <summary>The number of coordinates.</summary>
    public int Dimension => Packed.Dimension;

    /// <summary>The components, in order.</summary>
    public IReadOnlyList<Component> Components => field ??= new ValueList<Component>([.. Enumerable.Range(0, Count).Select(index => this[index])]);

    /// <summary>The components' weights, in order.</summary>
    public ImmutableVector Weights => field ??= new([.. Enumerable.Range(0, Count).Select(index => Packed.Weight(index))]);

    /// <summary>The sum of the weights, which is above zero unless the mixture is empty.</summary>
    public double TotalWeight => Packed.TotalWeight();

    /// <summary>The mean of the whole mixture.</summary>
    public ImmutableVector Mean => field ??= ImmutableVector.Create(Finite("mean", Whole.Mean(0)));

    /// <summary>The covariance of the whole mixture, within and between its components.</summary>
    public ImmutableMatrix Covariance => field ??= Packed.Unpack(Finite("covariance", Whole.Covariance(0)), Dimension);

    internal Packed Packed { get; }

    /// <summary>The records, for whatever needs at least one.</summary>
    internal Packed Occupied => IsEmpty ? throw new GmrException("mixture", "is empty, so it stands for no distribution") : Packed;

    /// <summary>The root of the whole mixture's covariance, which spans every direction in which it varies.</summary>
    internal CovarianceRoot Spread => field ??= CovarianceRoot.OfSpread(Whole);

    /// <summary>The one record with the weight and the moments of them all. It must not be changed.</summary>
    internal Packed Whole => new(1, Dimension, whole ??= Moments.Collapse(Occupied).Data);

    /// <summary>One component, counting from 0.</summary>
    public Component this[int index] =>
        (uint)index < Count ? Component.At(Packed, index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>The weighted sum of the components' densities at a point.</summary>
    /// <exception cref="GmrException">The point is of another dimension, or a covariance is singular.</exception>
    public double Density(ImmutableVector point) => Math.Exp(LogDensity(point));

    /// <summary>The logarithm of the density, accurate where the density itself underflows.</summary>
    /// <exception cref="GmrException">The point is of another dimension, or a covariance is singular.</exception>
    public double LogDensity(ImmutableVector point)
    {
        RequireLength("point", point, Dimension);
        return (densities ??= new(Packed)).LogDensity(point.AsSpan());
    }

    /// <summary>The probability that one coordinate is at most <paramref name="value"/>.</summary>
    public double Cdf(double value, int coordinate = 0) =>
        double.IsNaN(value) ? throw new GmrException("value", "is NaN") : new MarginalLaw(Occupied, Checked(coordinate)).Cdf(value);

    /// <summary>The least value at which one coordinate's CDF reaches <paramref name="probability"/>.</summary>
    public double Quantile(double probability, int coordinate = 0) => Quantiles(probability, coordinate)[0];

    /// <summary>Several quantiles of one coordinate, for less work than one call each.</summary>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) =>
        new MarginalLaw(Occupied, Checked(coordinate)).Quantiles(probabilities.AsSpan());

    /// <summary>The distribution of the chosen coordinates, which count from 0.</summary>
    public Mixture Marginal(params ReadOnlySpan<int> coordinates)
    {
        Limits.RequireRoom("marginal", Count, coordinates.Length);
        foreach (int coordinate in coordinates)
        {
            Checked(coordinate);
        }

        return new(Packed.Marginal(coordinates));
    }

    /// <summary>The distribution of matrix × x + offset.</summary>
    public Mixture Affine(ImmutableMatrix matrix, ImmutableVector? offset = null)
    {
        if (matrix.ColumnCount != Dimension)
        {
            throw new GmrException("matrix", $"is {matrix.Shape}, but needs {Dimension} columns, one for each coordinate");
        }

        Limits.RequireRoom("matrix", Count, matrix.RowCount);
        Validation.RequireFinite("matrix", matrix.AsSpan());
        offset ??= new double[matrix.RowCount];
        RequireLength("offset", offset, matrix.RowCount);
        Packed mapped = Moments.Map(Packed, matrix, offset.AsSpan());
        Validation.RequireFinite("the mapped mixture", mapped.All);
        return new(mapped);
    }

    /// <summary>Independent draws, made lazily. The same seed gives the same draws.</summary>
    public IEnumerable<ImmutableVector> Sample(int count, int seed) =>
        count >= 0 ? Sampler.Draws(Occupied, count, seed) : throw new GmrException("count", $"must be zero or more, not {count}");

    /// <inheritdoc/>
    public bool Equals(Mixture? other) => other is not null && Dimension == other.Dimension && Packed.All.SequenceEqual(other.Packed.All);

    /// <inheritdoc/>
    public override int GetHashCode() => IsEmpty ? Dimension : HashCode.Combine(Count, Dimension, Packed.Weight(0), Packed.Mean(Count - 1)[0]);

    /// <summary>The first components, to six digits.</summary>
    public override string ToString() => "Mixture " + Text.List(Count, index => this[index].ToString());

    internal static void RequireLength(string place, ImmutableVector vector, int length)
    {
        Validation.RequireFinite(place, vector.AsSpan());
        if (vector.Count != length)
        {
            throw new GmrException(place, $"has {vector.Count} coordinates, but needs {length}");
        }
    }

    private int Checked(int coordinate) =>
        (uint)coordinate < Dimension ? coordinate : throw new GmrException("coordinate", $"must be from 0 to {Dimension - 1}, not {coordinate}");

    private static ReadOnlySpan<double> Finite(string moment, ReadOnlySpan<double> values) =>
        Moments.AreFinite(values) ? values : throw new GmrException("mixture", $"its {moment} overflows");
}
