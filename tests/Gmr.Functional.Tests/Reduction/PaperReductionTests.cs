namespace Gmr.Functional.Tests;

/// <summary>The tables of Kitagawa (2019), from the highest order down, and every mixture on the way.</summary>
public class PaperReductionTests
{
    [Theory]
    [InlineData(1, "pearson", new[] { 9.8e-14, 1.43e-12, 4.85e-11, 6.53e-10, 1.54e-7, 7.45e-7, 2.6e-6, 1.23e-5, 1.042e-4, 6.9e-5, 3.5793e-4, 7.6506e-4, 0.01810894, 0.07938004, 0.1304686 })]
    [InlineData(1, "kitagawa", new[] { 2.18e-11, 5.98e-10, 1.74e-8, 7.55e-8, 4.85e-7, 1.18e-6, 1.24e-5, 2.2274e-4, 2.2197e-4, 3.1239e-4, 1.10572e-3, 7.6506e-4, 0.0331135, 0.07007295, 0.1304686 })]
    [InlineData(2, "runnalls", new[] { 0.00022, 0.000656, 0.002367, 0.004783, 0.006878, 0.029877, 0.056387, 0.099586, 0.180119 })]
    [InlineData(2, "kitagawa", new[] { 0.000143, 0.000849, 0.001812, 0.00392, 0.02391, 0.02967, 0.034783, 0.099586, 0.180119 })]
    public void The_printed_divergences_are_reproduced(int dimension, string name, double[] printed)
    {
        var mixture = dimension == 1 ? Examples.PaperLine : Examples.PaperPlane;
        var (spacing, reach) = dimension == 1 ? (0.1, 280) : (0.5, 42);
        var axis = Enumerable.Range(-reach, (2 * reach) + 1).Select(index => index * spacing).ToArray();
        var points = (dimension == 1 ? axis.Select(x => (ImmutableVector)x) : axis.SelectMany(x => axis.Select(y => ImmutableVector.Create(x, y)))).ToArray();
        double Kl(Mixture reduced) => Math.Pow(spacing, dimension) * points.Sum(point =>
            reduced.LogDensity(point) - mixture.LogDensity(point) is var u ? mixture.Density(point) * (Math.Exp(u) - 1 - u) : 0);

        Near.Equal(printed.Select(_ => 1.0), mixture.MergeSteps(Criteria.Named(name)).Select((step, index) => Kl(step.Mixture) / printed[index]), 0.005);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public Task Every_intermediate_mixture(int dimension)
    {
        var mixture = dimension == 1 ? Examples.PaperLine : Examples.PaperPlane;
        Assert.Equal(mixture.MergeSteps(Criteria.Pearson).Select(step => step.Mixture), mixture.MergeSteps(Criteria.Bound).Select(step => step.Mixture));
        return Verify(string.Concat(mixture.MergeSteps(Criteria.Pearson).Select(step =>
            $"order {step.Order}: {step.First} and {step.Second} at {Snapshot.Of(step.Cost)}\n{Snapshot.Of(step.Mixture)}"))).UseParameters(dimension);
    }
}
