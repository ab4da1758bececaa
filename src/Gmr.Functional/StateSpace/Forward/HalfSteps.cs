using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The two halves of a filter's step, on any mixture and with nothing reduced, for a tracker that does its own
/// association. The index is the step's place in the series, from 0, and matters only if the model varies by step.
/// </summary>
public static class HalfSteps
{
    /// <summary>
    /// The mixture one step later: every component with every component of the system noise. The total weight is kept.
    /// </summary>
    /// <exception cref="GmrException">The mixture is of another dimension, or the model ends before that step.</exception>
    public static Mixture Predict(this StateSpaceModel model, Mixture state, long index = 0) =>
        model.PredictAt(state, model.Steps.When(index));

    /// <summary><see cref="Predict"/>, into a step whose time and interval you give.</summary>
    /// <exception cref="GmrException">
    /// As <see cref="Predict"/>; or the interval is negative, or is not 1 in discrete time.
    /// </exception>
    public static Mixture PredictAt(this StateSpaceModel model, Mixture state, StepTime at)
    {
        RequireHalfStep(model, state, at);
        if (state.IsEmpty)
        {
            return state;
        }

        Packed predicted = model.Motion is null
            ? model.Steps.DynamicsAt(at).Predict(state.Packed)
            : new RegimePrediction(model, FilterState.Before(state).Terms, at, FilterOptions.Default).Components();
        return Mixture.OrEmpty(WeighedTerms.Finite(predicted, at.Index));
    }

    /// <summary>
    /// The mixture given an observation, with weights that sum to one, and the logarithm of what they summed to before:
    /// the observation's density times the mixture's total weight. An empty mixture stays empty, with a logarithm of −∞.
    /// </summary>
    /// <exception cref="GmrException">
    /// The mixture is of another dimension, or the observation is misshapen, infinite or impossible.
    /// </exception>
    public static (Mixture Posterior, double LogLikelihood) Update(
        this StateSpaceModel model, Mixture predicted, ImmutableVector observation, long index = 0) =>
        model.UpdateAt(predicted, observation, model.Steps.When(index));

    /// <summary><see cref="Update"/>, at a step whose time you give.</summary>
    /// <exception cref="GmrException">As <see cref="Update"/>.</exception>
    public static (Mixture Posterior, double LogLikelihood) UpdateAt(
        this StateSpaceModel model, Mixture predicted, ImmutableVector observation, StepTime at)
    {
        RequireHalfStep(model, predicted, at);
        if (predicted.IsEmpty)
        {
            return (predicted, double.NegativeInfinity);
        }

        WeighedTerms terms = Filtering.Weigh(Updated(model, predicted, observation, at), observation, at.Index, Engine.Widest);
        return (new(WeighedTerms.Finite(terms.Weighted(), at.Index)), terms.LogTotal);
    }

    /// <summary>The updated terms, with log-weights that are not yet normalised.</summary>
    internal static Packed Updated(StateSpaceModel model, Mixture predicted, ImmutableVector observation, StepTime at)
    {
        Packed terms = FilterState.Before(predicted).Terms;
        if (model.Family is not null && model.Steps.RequireObservation(at.Index, observation) == 0)
        {
            Packed unseen = Updated(model, predicted, model.Steps.Nothing, at);
            Origin[] origins = [.. Enumerable.Range(0, unseen.Count).Select(term => new Origin(0, 0, term / terms.Count))];
            return CountUpdate.Of(model, unseen, origins, observation[0], at.Index, FilterOptions.Default.MaxComponents).Terms;
        }

        if (model.Sensor is null || Filtering.IsMissing(observation))
        {
            return Engine.Widest.Advance(
                terms, model.Steps.AtRest, model.Steps.SensorsAt(at.Index, observation), observation.AsSpan());
        }

        using Covering cells =
            model.Steps.CoverForSensor(terms, at, observation, Fineness.For(FilterOptions.Default.MaxComponents));
        return cells.Updated();
    }

    internal static void RequireHalfStep(StateSpaceModel model, Mixture state, StepTime at)
    {
        Filtering.RequireFit(model, state.Packed, at.Index);
        string place = $"step {at.Index + 1}";
        if (model.Regimes is not null)
        {
            throw new GmrException(
                place, "a bare mixture does not know its regimes; use one of the model's Regimes.Models, or a whole step");
        }

        if (!(at.Interval >= 0 && double.IsFinite(at.Interval) && double.IsFinite(at.Time)))
        {
            string given = $"the time is {Text.Exact(at.Time)} and the interval {Text.Exact(at.Interval)}";
            throw new GmrException(place, $"{given}; both must be finite, and time must not run backwards");
        }

        if (model.Rates is null && at.Interval != 1)
        {
            throw new GmrException(place, ModelSteps.EqualSteps);
        }
    }
}
