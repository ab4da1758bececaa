using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Tracking among false detections: gates, probabilistic data association for one target, and the GM-PHD filter for many.
/// </summary>
public static class Tracking
{
    /// <summary>One for each component of a predicted mixture with each component of the observation noise, in that order.</summary>
    /// <exception cref="GmrException">The mixture or the observation does not fit the model, or nothing is observed.</exception>
    public static IReadOnlyList<Innovation> Innovations(
        this StateSpaceModel model, Mixture predicted, ImmutableVector observation, StepTime? at = null) =>
        new ValueList<Innovation>(GateOf(model, predicted, at).Innovations(observation));

    /// <summary>
    /// The detections that lie in the gate of some component: the ellipse that holds this share of what it would give rise to.
    /// </summary>
    /// <exception cref="GmrException">As <see cref="Innovations"/>, or the probability is not above 0 and at most 1.</exception>
    public static IReadOnlyList<ImmutableVector> InGate(
        this StateSpaceModel model, Mixture predicted, IEnumerable<ImmutableVector> detections, double probability,
        StepTime? at = null)
    {
        Gate.RequireProbability(probability);
        Gate gate = GateOf(model, predicted, at);
        return new ValueList<ImmutableVector>([.. detections.Where(detection => gate.Admits(detection, probability))]);
    }

    /// <summary>
    /// A filter's step for one target of which at most one detection is the true one. Each association stays a term of the mixture until it
    /// is reduced; with one component kept, this is the classical PDA filter. Its log-likelihood is relative to all being clutter.
    /// </summary>
    /// <param name="model">Any model.</param>
    /// <param name="state">The state after the step before.</param>
    /// <param name="detections">All that was detected; there may be none.</param>
    /// <param name="clutter">How often the sensor misses and invents.</param>
    /// <param name="options">How to reduce.</param>
    /// <param name="time">For a continuous model, when this was.</param>
    /// <exception cref="GmrException">As <see cref="Filtering.Step"/>, or the clutter's numbers are out of range.</exception>
    public static FilterStep PdaStep(
        this StateSpaceModel model, FilterState state, IEnumerable<ImmutableVector> detections, Clutter clutter,
        FilterOptions? options = null, double? time = null)
    {
        options ??= FilterOptions.Default;
        options.Run.Cancellation.ThrowIfCancellationRequested();
        clutter.RequireValid();
        StepTime at = model.Steps.When(state.StepCount, state.Time, time);
        ImmutableVector nothing = model.Steps.Nothing;
        Prediction predicted = new(model, state, at, options);
        Sweep sweep = Gated(predicted, [.. detections], nothing, clutter, at);
        return Filtering.Reduce(model, state, at, predicted.Update(sweep.Accounts), nothing, sweep, options);
    }

    /// <summary>
    /// A lazy <see cref="PdaStep"/> for each scan's detections. The steps can be smoothed, forecast from and saved as any others.
    /// </summary>
    /// <exception cref="GmrException">While enumerating, as <see cref="PdaStep"/>.</exception>
    public static IEnumerable<FilterStep> PdaFilter(
        this StateSpaceModel model, IEnumerable<IEnumerable<ImmutableVector>> scans, Clutter clutter,
        FilterOptions? options = null, FilterState? from = null) =>
        Sequence.Scan(
            scans, from ?? model.Start(), (state, scan) => model.PdaStep(state, scan, clutter, options), step => step.State);

    /// <summary>
    /// One step of Vo and Ma's Gaussian-mixture PHD filter. An intensity's weight in a region is the number of targets to expect there.
    /// </summary>
    /// <param name="model">How each target moves and is seen. Its initial state is not used.</param>
    /// <param name="intensity">That after the step before; <see cref="Mixture.Empty"/> at first.</param>
    /// <param name="detections">All that was detected.</param>
    /// <param name="clutter">How often the sensor misses and invents.</param>
    /// <param name="options">Births, deaths and pruning.</param>
    /// <param name="at">The step, if the model varies or is continuous.</param>
    /// <exception cref="GmrException">Something does not fit the model, or a number is out of range.</exception>
    public static Mixture PhdStep(
        this StateSpaceModel model, Mixture intensity, IEnumerable<ImmutableVector> detections, Clutter clutter, PhdOptions options,
        StepTime? at = null)
    {
        clutter.RequireValid();
        Validation.RequireShare("survival", options.Survival);
        StepTime when = at ?? model.Steps.When(0);
        Mixture predicted = (options.Survival * model.PredictAt(intensity, when)) + options.Births;
        List<Packed> terms = [(clutter.MissProbability * predicted).Packed];
        foreach (ImmutableVector detection in model.InGate(predicted, detections, clutter.GateProbability, when))
        {
            // Each detection is one target or one piece of clutter, so its terms share at most a weight of one.
            WeighedTerms seen = new(HalfSteps.Updated(model, predicted, detection, when), Engine.Widest);
            double odds = Math.Log(clutter.DetectionProbability) + seen.LogTotal - Math.Log(clutter.Density);
            if (odds != double.NegativeInfinity)
            {
                double isTarget = 1 / (1 + Math.Exp(-odds));
                terms.Add(WeighedTerms.Finite(TermLists.Reweigh(seen.Weighted(), share => isTarget * share), when.Index));
            }
        }

        return Mixture.OrEmpty(TermLists.Join(terms)).PruneAndMerge(options.MinWeight, options.MergeWithin, options.MaxComponents);
    }

    /// <summary>The likeliest detection if it is likelier than a miss, and otherwise <paramref name="nothing"/>.</summary>
    internal static ImmutableVector Likeliest(Sweep sweep, ImmutableVector probabilities, ImmutableVector nothing)
    {
        int best = Enumerable.Range(0, probabilities.Count).DefaultIfEmpty(-1).MaxBy(index => index < 0 ? 0 : probabilities[index]);
        return best >= 0 && probabilities[best] > 1 - Enumerable.Sum(probabilities) ? sweep.Detections[best] : nothing;
    }

    private static Gate GateOf(StateSpaceModel model, Mixture predicted, StepTime? at)
    {
        StepTime when = at ?? model.Steps.When(0);
        HalfSteps.RequireHalfStep(model, predicted, when);
        return new(model, predicted.Packed, when);
    }

    /// <summary>A miss, with the factor 1 − P_D P_G, and each detection in the gate of some regime, with P_D / λ.</summary>
    private static Sweep Gated(
        Prediction predicted, ImmutableVector[] detections, ImmutableVector nothing, Clutter clutter, StepTime at)
    {
        Gate[] gates = [.. predicted.ByRegime.Select(part => new Gate(part.Predicted.Model, part.Predicted.Components(), at))];
        double logOdds = Math.Log(clutter.DetectionProbability) - Math.Log(clutter.Density);
        List<Account> accounts = [new(nothing, Math.Log(clutter.MissProbability), -1)];
        for (int index = 0; index < detections.Length; index++)
        {
            if (Array.Exists(gates, gate => gate.Admits(detections[index], clutter.GateProbability)))
            {
                accounts.Add(new(detections[index], logOdds, index));
            }
        }

        return new(new ValueList<ImmutableVector>(detections), [.. accounts]);
    }
}
