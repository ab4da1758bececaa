namespace Gmr.Functional;

/// <summary>A first look at the shape of a fit's errors: two components by EM. It only proposes, and the likelihood decides.</summary>
/// <param name="Guess">In units of the series' scale.</param>
/// <param name="Gain">Its log-likelihood over one Gaussian's.</param>
internal sealed record NoiseShape(Mixture Guess, double Gain)
{
    /// <summary>Errors beyond so many deviations are left to the events.</summary>
    private const double Farthest = 4;

    private const int Fewest = 20;
    private const double Crowded = 0.08;

    public static NoiseShape Of(Solution solution)
    {
        // Where events are this common they are the shape, so it is taken from a fit without any.
        bool isCrowded = solution.Hindsight?.Chances.Values.Sum(Enumerable.Sum) > Crowded * solution.Search.Scale.Count;
        solution = isCrowded ? solution.Search.WithoutEvents() : solution;
        double[] errors = Array.FindAll(solution.Hindsight?.Surprises.Errors ?? [], error => Math.Abs(error) < Farthest);
        Noise noise = solution.Filled.Observation;
        double unit = Math.Sqrt(Math.Max(noise.WholeVariance / solution.Search.Scale.Variance, 0.01));
        Mixture? two = errors.Distinct().Count() < Fewest ? null : Mixture.FromSamples(errors, order: 2);
        if (two is not { Count: 2 })
        {
            return new(Mixture.Univariate([0.7, 0.3], [0, 0], [0.5, 2]).Affine(unit), 0);
        }

        Mixture one = Mixture.Normal(two.Mean, two.Covariance);
        Mixture heavierFirst = Mixture.Create(two.Components.OrderByDescending(part => part.Weight));
        return new(heavierFirst.Affine(unit), errors.Sum(error => two.LogDensity(error) - one.LogDensity(error)));
    }
}
