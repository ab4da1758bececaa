using Gmr.Functional.References;

namespace Gmr.Functional.Benchmarks;

/// <summary>The interacting multiple model filter: mix, one Kalman filter for each regime, and combine.</summary>
internal static class Imm
{
    /// <summary>
    /// The regimes must be linear and their noises centred. A mixture noise is replaced by the Gaussian with its covariance.
    /// </summary>
    public static Estimate[] Filter(StateSpaceModel model, ImmutableVector[] series)
    {
        var chain = model.Regimes!;
        var parts = chain.Models.Select(regime => (
            Transition: OneGaussian.Flat(regime.Transition.At(0)), Shocks: OneGaussian.ShockCovariance(regime),
            Observation: OneGaussian.Flat(regime.Observation.At(0)),
            Noise: OneGaussian.Flat(regime.ObservationNoise.Covariance))).ToArray();
        OneGaussian[] states =
            [.. chain.Models.Select(OneGaussian.Starting)], mixed = [.. chain.Models.Select(OneGaussian.Starting)];
        var whole = OneGaussian.Starting(model);
        double[] chances = chain.Initial.ToArray(), next = new double[chain.Count], mixing = new double[chain.Count];
        var estimates = new Estimate[series.Length];
        for (int index = 0; index < series.Length; index++)
        {
            for (int regime = 0; regime < next.Length; regime++)
            {
                for (int from = 0; from < next.Length; from++)
                {
                    mixing[from] = chances[from] * (index == 0 ? chain.Initial[regime] : chain.Transitions[from, regime]);
                }

                double predicted = Normalise(mixing);
                mixed[regime].Blend(states, mixing);
                mixed[regime].Predict(parts[regime].Transition, parts[regime].Shocks);
                next[regime] = predicted * (mixed[regime].Update(
                    parts[regime].Observation, parts[regime].Noise, series[index].AsSpan()) + 1e-300);
            }

            Normalise(next);
            (states, mixed, chances, next) = (mixed, states, next, chances);
            whole.Blend(states, chances);
            estimates[index] = whole.ToEstimate();
        }

        return estimates;
    }

    private static double Normalise(double[] weights)
    {
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        foreach (ref double weight in weights.AsSpan())
        {
            weight /= total;
        }

        return total;
    }
}
