using System.Collections.Concurrent;
using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>
/// What each predicted component, with each component of the noise, expects to be observed. It is prepared once for many detections.
/// </summary>
internal sealed class Gate
{
    private const int MostSizesKept = 256;

    /// <summary>A quantile costs more than a step, and a tracker asks for the same one at each.</summary>
    private static readonly ConcurrentDictionary<(double Probability, int Dimension), double> Sizes = [];

    private readonly StateSpaceModel model;
    private readonly StepTime at;
    private readonly int componentCount;

    /// <summary>The components for each of the noise's in turn.</summary>
    private readonly Packed expected;

    private readonly CovarianceRoot?[] wholeRoots;

    public Gate(StateSpaceModel model, Packed predicted, StepTime at)
    {
        if (model.Family is not null)
        {
            throw new GmrException("family", "a model of counts has no gates or innovations, so it cannot be used in clutter");
        }

        this.model = model;
        this.at = at;
        componentCount = predicted.Count;
        Packed errors = model.Steps.ErrorsAt(at.Index);
        Packed signal = model.Sensor is null
            ? Moments.Map(predicted, model.Observation.At(at.Index, "H"), default)
            : Signals.Sensed(model, predicted, at, errors, Fineness.Whole);
        expected = Signals.WithNoise(signal, errors);
        wholeRoots = new CovarianceRoot?[expected.Count];
    }

    public static void RequireProbability(double probability) =>
        Validation.Require(probability is > 0 and <= 1, "gate probability", "above 0 and at most 1", probability);

    /// <summary>The squared distance within which this share of a Gaussian lies.</summary>
    public static double Size(double probability, int dimension)
    {
        RequireProbability(probability);
        if (probability == 1 || dimension == 0)
        {
            return double.PositiveInfinity;
        }

        if (Sizes.TryGetValue((probability, dimension), out double known))
        {
            return known;
        }

        double size = ChiSquared.InvCDF(dimension, probability);
        return Sizes.Count < MostSizesKept ? Sizes.GetOrAdd((probability, dimension), size) : size;
    }

    /// <summary>Whether the detection is in the gate of any pair that has weight.</summary>
    public bool Admits(ImmutableVector detection, double probability)
    {
        (Packed seen, int[] rows) = Restricted(detection);
        double size = Size(probability, rows.Length);
        Span<double> residual = stackalloc double[rows.Length];
        for (int index = 0; index < seen.Count; index++)
        {
            if (seen.Weight(index) > 0 && Distance(seen, index, detection, rows, residual).Square <= size)
            {
                return true;
            }
        }

        return false;
    }

    public Innovation[] Innovations(ImmutableVector observation)
    {
        (Packed seen, int[] rows) = Restricted(observation);
        Innovation[] innovations = new Innovation[seen.Count];
        int noiseCount = model.ObservationNoise.Count;
        for (int index = 0; index < seen.Count; index++)
        {
            double[] residual = new double[rows.Length];
            (double square, CovarianceRoot root) = Distance(seen, index, observation, rows, residual);
            double logDensity = root.LogPeak - (0.5 * square);
            (int noise, int component) = Math.DivRem(index, componentCount);
            innovations[(component * noiseCount) + noise] =
                new(component, noise, Component.At(seen, index), new(residual), square, logDensity);
        }

        return innovations;
    }

    private (Packed Seen, int[] Rows) Restricted(ImmutableVector observation)
    {
        int missing = model.Steps.RequireObservation(at.Index, observation);
        if (missing == observation.Count)
        {
            throw new GmrException($"step {at.Index + 1}", "a detection has no value; leave it out");
        }

        int[] rows = ModelSteps.Present(observation);
        return (missing == 0 ? expected : expected.Marginal(rows), rows);
    }

    private (double Square, CovarianceRoot Root) Distance(
        Packed seen, int index, ImmutableVector observation, int[] rows, Span<double> residual)
    {
        CovarianceRoot root = rows.Length == expected.Dimension
            ? wholeRoots[index] ??= CovarianceRoot.Of(seen.Covariance(index), rows.Length)
            : CovarianceRoot.Of(seen.Covariance(index), rows.Length);
        if (root.Rank < rows.Length)
        {
            throw new GmrException(
                $"step {at.Index + 1}", "an innovation's covariance is singular, so it has no gate; the observation needs noise");
        }

        int[] angles = model.Sensor?.AngleRows ?? [];
        for (int row = 0; row < rows.Length; row++)
        {
            double difference = observation[rows[row]] - seen.Mean(index)[row];
            residual[row] = Array.IndexOf(angles, rows[row]) >= 0 ? Curve.Wrap(difference) : difference;
        }

        Span<double> whitened = stackalloc double[rows.Length];
        return (root.Whiten(residual, whitened), root);
    }
}
