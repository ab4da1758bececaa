using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The two halves of a filter's step, on any mixture and with nothing reduced, for a tracker that does its own
/// association. The index is the step's place in the series, from 0, and matters only if the model varies by step.
/// </summary>
public static class HalfSteps
{
    /// <summary>The mixture one step later: every component with every component of the system noise. The total weight is kept.</summary>
    /// <exception cref="GmrException">The mixture is of another dimension, or the model ends before that step.</exception>
    public static Mixture Predict(this StateSpaceModel model, Mixture state, long index = 0)
    {
        Filtering.RequireFit(model, state.Packed, index);
        return state.IsEmpty ? state : Mixture.OrEmpty(WeighedTerms.Finite(model.Steps.DynamicsAt(index).Predict(state.Packed), index));
    }

    /// <summary>
    /// The mixture given an observation, with weights that sum to one, and the logarithm of what they summed to before:
    /// the observation's density times the mixture's total weight. An empty mixture stays empty, with a logarithm of −∞.
    /// </summary>
    /// <exception cref="GmrException">The mixture is of another dimension, or the observation is misshapen, infinite or impossible.</exception>
    public static (Mixture Posterior, double LogLikelihood) Update(this StateSpaceModel model, Mixture predicted, ImmutableVector observation, long index = 0)
    {
        Filtering.RequireFit(model, predicted.Packed, index);
        if (predicted.IsEmpty)
        {
            return (predicted, double.NegativeInfinity);
        }

        Packed updated = Engine.Widest.Advance(FilterState.Before(predicted).Terms, model.Steps.AtRest, model.Steps.SensorsAt(index, observation), observation.AsSpan());
        WeighedTerms terms = Filtering.Weigh(updated, observation, index, Engine.Widest);
        return (new(WeighedTerms.Finite(terms.Weighted(), index)), terms.LogTotal);
    }
}
