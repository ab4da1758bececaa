using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>One step of the backward scan: update by an observation, step back through the motion, reduce.</summary>
internal static class BackwardFilter
{
    /// <summary>
    /// From the likelihood at <paramref name="later"/> to that at <paramref name="earlier"/>, the step before it.
    /// </summary>
    public static BackwardStep Step(BackwardStep after, FilterStep later, FilterStep earlier)
    {
        StateSpaceModel[] models = later.Model.Branches;
        BentBackward? bent = later.Model.IsPlain ? null : new(after, later, earlier);
        Likelihood[] entering = new Likelihood[models.Length];
        for (int regime = 0; regime < models.Length; regime++)
        {
            StateSpaceModel model = models[regime];
            bool isCount = model.Family is not null && !Filtering.IsMissing(later.Observation);
            Likelihood known = isCount ? CountEvidence.Absorb(after.InRegime(regime), later, regime) : after.InRegime(regime);
            Likelihood evidence = isCount ? Likelihood.Flat(model.StateDimension) : Evidence(model, later, bent);
            entering[regime] = model.Motion is null
                ? Retreat(known, evidence, model.Steps.DynamicsAt(later.At), later, earlier.Mean)
                : bent!.Retreat(model, known, evidence);
        }

        Likelihood[] leaving = later.Model.Regimes is Regimes chain
            ? Leaving(entering, chain, isFirst: earlier.Model.Regimes is null)
            : entering;
        Reference? reference = null;
        for (int regime = 0; regime < leaving.Length; regime++)
        {
            leaving[regime] = Reduce(leaving[regime], earlier, ref reference);
        }

        return new(earlier.Index, earlier.Mean, leaving, isLast: false);
    }

    /// <summary>
    /// Multiplies by the evidence and steps back through linear dynamics, in one kernel, to terms about
    /// <paramref name="centre"/>.
    /// </summary>
    public static Likelihood Retreat(
        Likelihood after, Likelihood evidence, Dynamics dynamics, FilterStep later, ImmutableVector centre)
    {
        Limits.RequireRoom(
            "one step's terms", (long)after.Terms.Count * dynamics.Shocks.Count * evidence.Terms.Count, centre.Count);
        ReadOnlySpan<double> laterCentre = later.Mean.AsSpan();
        Span<double> drift = stackalloc double[centre.Count];
        for (int row = 0; row < drift.Length; row++)
        {
            drift[row] = Lines.Dot(dynamics.Transition[row], centre.AsSpan()) - laterCentre[row];
        }

        Packed terms = later.Options.Run.Engine.Retreat(after.Terms, evidence.Terms, dynamics, drift);
        return new(terms, after.LogScale + evidence.LogScale) { IsInPieces = evidence.IsInPieces };
    }

    /// <summary>At most M terms. It makes the step's reference if it needs one and there is none yet.</summary>
    public static Likelihood Reduce(Likelihood likelihood, FilterStep step, ref Reference? reference)
    {
        if (likelihood.Terms.Count > step.Options.MaxComponents)
        {
            Likelihood reduced = (reference ??= Reference.ForMerging(step)).Reduce(likelihood);
            return likelihood with { Terms = WeighedTerms.Finite(reduced.Terms, step.Index), LogScale = reduced.LogScale };
        }

        (Packed terms, double logScale) = LikelihoodTerms.Rescale(likelihood.Terms);
        return likelihood.Times(logScale) with { Terms = WeighedTerms.Finite(terms, step.Index) };
    }

    /// <summary>The likelihood of all that a step saw, under one regime's model.</summary>
    private static Likelihood Evidence(StateSpaceModel model, FilterStep step, BentBackward? bent) =>
        step.Sweep is null ? Evidence(model, step, step.Observation, bent) : Evidence(model, step, step.Sweep.Accounts, bent);

    private static Likelihood Evidence(StateSpaceModel model, FilterStep step, Account[] accounts, BentBackward? bent) =>
        Likelihood.Sum(
            Array.ConvertAll(accounts, account => Evidence(model, step, account.Observation, bent).Times(account.LogFactor)));

    private static Likelihood Evidence(StateSpaceModel model, FilterStep step, ImmutableVector observation, BentBackward? bent)
    {
        Sensor[] sensors = model.Steps.SensorsAt(step.Index, observation);
        int exact = Array.FindIndex(sensors, sensor => sensor.IsExact && sensor.LogWeight > double.NegativeInfinity);
        if (exact >= 0)
        {
            throw new GmrException(
                $"observationNoise, component {exact + 1}",
                "the smoother needs a positive definite covariance here; the filter does not");
        }

        return model.Sensor is null || Filtering.IsMissing(observation)
            ? new(LikelihoodTerms.Of(sensors, observation.AsSpan(), step.Mean.AsSpan()), 0)
            : bent!.Evidence(model, observation);
    }

    /// <summary>For each regime of the earlier step, the sum over those that can follow it.</summary>
    private static Likelihood[] Leaving(Likelihood[] entering, Regimes regimes, bool isFirst)
    {
        // A step without regimes leads into the initial law.
        Likelihood Mixed(ImmutableVector chances) => Likelihood.Sum(
        [
            .. Enumerable.Range(0, chances.Count).Where(regime => chances[regime] > 0)
                .Select(regime => entering[regime].Times(Math.Log(chances[regime])) with { Terms = entering[regime].Terms.Copy() }),
        ]);
        return isFirst
            ? [Mixed(regimes.Initial)]
            : [.. Enumerable.Range(0, regimes.Count).Select(regime => Mixed(regimes.Transitions.Row(regime)))];
    }
}
