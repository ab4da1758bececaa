using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A weighted sum of Gaussians of one dimension. The weights need not sum to one, so a mixture can be an intensity:
/// the density carries the total weight, while moments, quantiles and samples are those of the normalised mixture.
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
    public ImmutableVector Weights => field ??= ReadWeights();

    /// <summary>The sum of the weights, which is above zero.</summary>
    public double TotalWeight => Packed.TotalWeight();

    /// <summary>The mean of the whole mixture.</summary>
    public ImmutableVector Mean => field ??= ImmutableVector.Create(Finite("mean", Whole.Mean(0)));

    /// <summary>The covariance of the whole mixture, within and between its components.</summary>
    public ImmutableMatrix Covariance => field ??= Packed.Unpack(Finite("covariance", Whole.Covariance(0)), Dimension);

    internal Packed Packed { get; }

    /// <summary>The root of the whole mixture's covariance, which spans every direction in which it varies.</summary>
    internal CovarianceRoot Spread => field ??= CovarianceRoot.OfSpread(Whole);

    /// <summary>The one record with the weight and the moments of them all. It must not be changed.</summary>
    internal Packed Whole => new(1, Dimension, whole ??= Moments.Collapse(Packed).Data);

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
        double.IsNaN(value) ? throw new GmrException("value", "is NaN") : new MarginalLaw(Packed, Checked(coordinate)).Cdf(value);

    /// <summary>The least value at which one coordinate's CDF reaches <paramref name="probability"/>.</summary>
    public double Quantile(double probability, int coordinate = 0) => Quantiles(probability, coordinate)[0];

    /// <summary>Several quantiles of one coordinate, for less work than one call each.</summary>
    public ImmutableVector Quantiles(ImmutableVector probabilities, int coordinate = 0) =>
        new MarginalLaw(Packed, Checked(coordinate)).Quantiles(probabilities.AsSpan());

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
        count >= 0 ? Sampler.Draws(Packed, count, seed) : throw new GmrException("count", $"must be zero or more, not {count}");

    /// <summary>The same shape with every weight multiplied.</summary>
    /// <exception cref="GmrException">The total weight would not be a finite number above zero.</exception>
    public static Mixture operator *(double factor, Mixture mixture) => Create(mixture.Components.Select(part => part with { Weight = factor * part.Weight }));

    /// <summary>The components of both, with their weights as they are: the sum of two intensities.</summary>
    /// <exception cref="GmrException">The dimensions differ.</exception>
    public static Mixture operator +(Mixture left, Mixture right) => Create([.. left.Components, .. right.Components]);

    /// <summary>The same shape with weights that sum to one.</summary>
    public Mixture Normalize() => Reweighted(Packed.Copy(), 1);

    /// <summary>
    /// Drops the components that hold less than <paramref name="minShare"/> of the total weight, and scales the rest
    /// to keep that total. The heaviest always stays.
    /// </summary>
    public Mixture Prune(double minShare)
    {
        if (!(minShare is >= 0 and <= 1))
        {
            throw new GmrException("minShare", $"must be from 0 to 1, not {Text.Exact(minShare)}");
        }

        double least = Math.Min(minShare * TotalWeight, Weights.Max());
        int[] kept = [.. Enumerable.Range(0, Count).Where(index => Weights[index] >= least)];
        return kept.Length == Count ? this : Reweighted(Packed.Pick(kept), TotalWeight);
    }

    /// <inheritdoc/>
    public bool Equals(Mixture? other) => other is not null && Dimension == other.Dimension && Packed.All.SequenceEqual(other.Packed.All);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Count, Dimension, Packed.Weight(0), Packed.Mean(Count - 1)[0]);

    /// <summary>The first components, to six digits.</summary>
    public override string ToString() => "Mixture " + Text.List(Count, index => this[index].ToString());

    private static Mixture Reweighted(Packed copy, double total)
    {
        double present = copy.TotalWeight();
        for (int index = 0; index < copy.Count; index++)
        {
            copy.Weight(index) = copy.Weight(index) / present * total;
        }

        return new(copy);
    }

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

    private ImmutableVector ReadWeights()
    {
        double[] weights = new double[Count];
        for (int index = 0; index < Count; index++)
        {
            weights[index] = Packed.Weight(index);
        }

        return new(weights);
    }

    private static ReadOnlySpan<double> Finite(string moment, ReadOnlySpan<double> values) =>
        Moments.AreFinite(values) ? values : throw new GmrException("mixture", $"its {moment} overflows");
}
