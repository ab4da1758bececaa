namespace Gmr.Functional;

/// <summary>
/// A mixture of weight one that stands for another law on the line, and how far from it it is. It converts to a
/// <see cref="Gmr.Functional.Mixture"/>, so it serves as any noise. Far enough out its tails are Gaussian, whatever the law's are.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record StandIn
{
    private StandIn(Mixture mixture, double error)
    {
        Mixture = mixture;
        Error = error;
    }

    /// <summary>The mixture of its order that is nearest in KL divergence, as far as EM can find.</summary>
    public Mixture Mixture { get; }

    /// <summary>The total variation distance ½∫|f − g|: the most by which the probability of any event is wrong.</summary>
    public double Error { get; }

    /// <summary>Student's t about zero, as centred components of growing variance. It is also Pearson's type VII.</summary>
    /// <param name="degreesOfFreedom">ν, from 0.1.</param>
    /// <param name="scale">s, in the density's (1 + x² / νs²)^−(ν + 1)/2. It is a width, not a variance.</param>
    /// <param name="order">The number of components.</param>
    /// <exception cref="GmrException">A number is out of range.</exception>
    public static StandIn StudentT(double degreesOfFreedom, double scale = 1, int order = 6)
    {
        if (!double.IsFinite(degreesOfFreedom) || degreesOfFreedom < 0.1)
        {
            throw new GmrException("degreesOfFreedom", $"must be a finite number from 0.1, not {Text.Exact(degreesOfFreedom)}");
        }

        // Beyond this t is normal to six places, and its constant would lose its digits.
        double freedom = Math.Min(degreesOfFreedom, 1e7);
        double reach = Math.Pow(ScaleMixture.LeastReach, Math.Max(1, 1 / freedom));
        return Symmetric(x => MathNet.Numerics.Distributions.StudentT.PDF(0, 1, freedom, x), reach, scale, order);
    }

    /// <summary>Cauchy's law about zero, with the density s / π(x² + s²).</summary>
    /// <exception cref="GmrException">The scale or the order is out of range.</exception>
    public static StandIn Cauchy(double scale = 1, int order = 6) => StudentT(1, scale, order);

    /// <summary>Laplace's law about zero, with the density exp(−|x| / s) / 2s.</summary>
    /// <exception cref="GmrException">The scale or the order is out of range.</exception>
    public static StandIn Laplace(double scale = 1, int order = 6) =>
        Symmetric(x => 0.5 * Math.Exp(-x), ScaleMixture.LeastReach, scale, order);

    /// <summary>Any density, which need not be normalised, taken as zero outside a range.</summary>
    /// <param name="density">
    /// Finite and not negative inside the range. A lone peak narrower than a thousandth of the range may be missed.
    /// </param>
    /// <param name="low">Where the range starts.</param>
    /// <param name="high">Where it ends.</param>
    /// <param name="order">The most components.</param>
    /// <param name="options">Cancellation and progress.</param>
    /// <exception cref="GmrException">The range or the order is not valid, or the density is not one.</exception>
    public static StandIn Of(Func<double, double> density, double low, double high, int order = 6, RunOptions? options = null)
    {
        Mixture.RequireOrder(order);
        DensityCells cells = new(density, low, high);
        RunOptions run = options ?? RunOptions.Default;
        Mixture mixture = SampleSet.Fit(cells.AsSamples(), standard => new EmSearch(standard, run).OfOrder(order));
        return new(mixture, cells.TotalVariation(mixture));
    }

    /// <summary>The mixture.</summary>
    public static implicit operator Mixture(StandIn standIn) => standIn.Mixture;

    /// <summary>The mixture and its error.</summary>
    public override string ToString() => $"{Mixture}, with probabilities within {Text.Number(Error)}";

    private static StandIn Symmetric(Func<double, double> standardDensity, double reach, double scale, int order)
    {
        Mixture.RequireOrder(order);
        if (!(scale > 0 && double.IsNormal(scale * scale)))
        {
            throw new GmrException("scale", $"must be above zero, with a square that a double can hold, not {Text.Exact(scale)}");
        }

        (Mixture standard, double error) = ScaleMixture.Fit(standardDensity, reach, order);
        return new(standard.Affine(scale), error);
    }
}
