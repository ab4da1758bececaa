using LanguageExt;

namespace Gmr.Functional;

public sealed partial record Mixture
{
    /// <summary>
    /// The mixture of weight one that makes the samples likeliest, as far as EM from many seeded starts can find. A repeated value
    /// is taken as spread over the gap to its neighbours, and a component with few samples borrows the others' covariance, so
    /// neither makes a spike. Components come in order of their first coordinate.
    /// </summary>
    /// <param name="samples">Finite, and of one dimension.</param>
    /// <param name="order">The most components. If not given, the Schwarz criterion (BIC) chooses, up to 32.</param>
    /// <param name="weights">Whole numbers are counts; any others are importance weights, whose scale is of no account.</param>
    /// <param name="options">Cancellation and progress.</param>
    /// <exception cref="GmrException">
    /// A sample or a weight is not valid, all samples are equal, or the order is out of range.
    /// </exception>
    public static Mixture FromSamples(
        IEnumerable<ImmutableVector> samples, int? order = null, IEnumerable<double>? weights = null, RunOptions? options = null)
    {
        RequireOrder(order ?? 1);
        Mixture masses = SampleSet.Read(samples, weights);
        double size = SampleSet.Size(masses);
        Mixture counted = size == masses.TotalWeight ? masses : size * masses.Normalize();
        return SampleSet.Fit(counted, standard =>
        {
            Cells.Spread(standard);
            EmSearch search = new(standard, options ?? RunOptions.Default);
            return order is int given ? search.OfOrder(given) : search.OfChosenOrder();
        });
    }

    /// <inheritdoc cref="FromSamples(IEnumerable{ImmutableVector}, int?, IEnumerable{double}?, RunOptions?)"/>
    public static Mixture FromSamples(
        IEnumerable<double> samples, int? order = null, IEnumerable<double>? weights = null, RunOptions? options = null) =>
        FromSamples(Vectors(samples), order, weights, options);

    /// <summary>A kernel density estimate: a component at each sample, with weights that sum to one.</summary>
    /// <param name="samples">Finite, and of one dimension.</param>
    /// <param name="weights">Whole numbers are counts; any others are importance weights, whose scale is of no account.</param>
    /// <param name="covariance">
    /// Of each component. If not given it is that of the samples times (4 / (d + 2)n)^(2 / (d + 4)), which is Silverman's rule.
    /// </param>
    /// <exception cref="GmrException">
    /// A sample, a weight or the covariance is not valid, or there is no spread to take it from.
    /// </exception>
    public static Mixture KernelEstimate(
        IEnumerable<ImmutableVector> samples, IEnumerable<double>? weights = null, ImmutableMatrix? covariance = null)
    {
        Mixture masses = SampleSet.Read(samples, weights);
        if (covariance is null)
        {
            SampleSet.RequireSpread(masses);
            double size = SampleSet.Size(masses);
            if (size <= 1)
            {
                throw new GmrException("weights", "all but rest on one sample, so they give no spread for a kernel; give its covariance");
            }

            double shrinkage = Math.Pow(4 / ((masses.Dimension + 2) * size), 2.0 / (masses.Dimension + 4));
            covariance = shrinkage * size / (size - 1) * masses.Covariance;
        }

        return masses.Normalize().Convolve(Normal(new double[masses.Dimension], covariance));
    }

    /// <inheritdoc cref="KernelEstimate(IEnumerable{ImmutableVector}, IEnumerable{double}?, ImmutableMatrix?)"/>
    public static Mixture KernelEstimate(
        IEnumerable<double> samples, IEnumerable<double>? weights = null, ImmutableMatrix? covariance = null) =>
        KernelEstimate(Vectors(samples), weights, covariance);

    /// <summary>The samples themselves: a component of no variance at each, with weights that sum to one.</summary>
    /// <exception cref="GmrException">A sample or a weight is not valid.</exception>
    public static Mixture PointMasses(IEnumerable<ImmutableVector> samples, IEnumerable<double>? weights = null) =>
        SampleSet.Read(samples, weights).Normalize();

    /// <inheritdoc cref="PointMasses(IEnumerable{ImmutableVector}, IEnumerable{double}?)"/>
    public static Mixture PointMasses(IEnumerable<double> samples, IEnumerable<double>? weights = null) =>
        PointMasses(Vectors(samples), weights);

    /// <summary>
    /// <see cref="FromSamples(IEnumerable{ImmutableVector}, int?, IEnumerable{double}?, RunOptions?)"/>, with failure as a value.
    /// </summary>
    public static Fin<Mixture> TryFromSamples(
        IEnumerable<ImmutableVector> samples, int? order = null, IEnumerable<double>? weights = null, RunOptions? options = null) =>
        Attempt.Run(() => FromSamples(samples, order, weights, options));

    /// <inheritdoc cref="TryFromSamples(IEnumerable{ImmutableVector}, int?, IEnumerable{double}?, RunOptions?)"/>
    public static Fin<Mixture> TryFromSamples(
        IEnumerable<double> samples, int? order = null, IEnumerable<double>? weights = null, RunOptions? options = null) =>
        TryFromSamples(Vectors(samples), order, weights, options);

    internal static void RequireOrder(int order)
    {
        if (order < 1 || order > Limits.FittedComponents)
        {
            throw new GmrException("order", $"must be from 1 to the limit of {Limits.FittedComponents}, not {order}");
        }
    }

    private static IEnumerable<ImmutableVector> Vectors(IEnumerable<double> values) => values.Select(value => (ImmutableVector)value);
}
