namespace Gmr.Functional.Tests;

/// <summary>Every mixture of both scans for a position and a velocity, with manoeuvres, outliers and missing values.</summary>
public class VectorSnapshotTests
{
    private static readonly StateSpaceModel Model = StateSpaceModel.Create(
        transition: new double[,] { { 1, 1 }, { 0, 0.9 } },
        observation: new double[,] { { 1, 0 }, { 0.3, 1 } },
        systemNoise: Mixture.Univariate([0.85, 0.15], [0, 0.4], [0.05, 3]),
        observationNoise: Mixture.Create(Examples.Plane(0.9, 0, 0, 0.5, 0.8, 0.1), Examples.Plane(0.1, 0, 0, 20, 12, 0)),
        initial: Mixture.Normal([0, 1], [[2, 0.3], [0.3, 1]]),
        noiseGain: new[] { 0.5, 1 });

    private static readonly ImmutableVector[] Series = [[1.2, 1.1], [6.5, double.NaN], [double.NaN, double.NaN], [6.1, 4.4], [9.3, 5.6]];

    [Fact]
    public void The_model_is_right_when_nothing_is_reduced()
    {
        PathEnumeration exact = new(Model, Series[..4]);
        Assert.All(Model.Smooth(Series[..4], new() { MaxComponents = 256 }).Steps, step => exact.AssertMatches(step, 1e-9));
    }

    [Fact]
    public Task Every_predicted_filtered_backward_and_smoothed_mixture()
    {
        var forward = Model.Filter(Series, new() { MaxComponents = 3 }).ToList();
        return Verify(string.Concat(forward.Zip(Smoothing.Backward(forward).Reverse(), Describe)))
            .UseDirectory("Snapshots").UseFileName("vector-model");
    }

    /// <summary>A backward step is no density, so it is shown at six states: as many as one term has coefficients.</summary>
    private static string Describe(FilterStep step, BackwardStep backward)
    {
        ImmutableVector[] offsets = [[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1], [1, 1]];
        var likelihoods = offsets.Select(offset => backward.LogLikelihood(step.Mean + offset));
        return $"step {step.Index}: log-likelihood term {Snapshot.Of(step.LogLikelihoodTerm)}\n"
            + $"predicted\n{Snapshot.Of(step.Predicted)}"
            + $"filtered\n{Snapshot.Of(step.Filtered)}"
            + $"backward, {backward.Count} terms, about the filtered mean: {Snapshot.Of(likelihoods)}\n"
            + $"smoothed\n{Snapshot.Of(Smoothing.Combine(step, backward).Mixture)}\n";
    }
}
