using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// All that a filter carries from one step to the next. It holds no model, so the model may change between steps.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record FilterState
{
    internal FilterState(long stepCount, double logLikelihood, Packed terms)
    {
        StepCount = stepCount;
        LogLikelihood = logLikelihood;
        Terms = terms;
    }

    /// <summary>How many observations, missing ones included, have been taken in.</summary>
    public long StepCount { get; }

    /// <summary>The log-likelihood of those observations.</summary>
    public double LogLikelihood { get; }

    /// <summary>The distribution of the state, given those observations.</summary>
    public Mixture Mixture => field ??= new(TermLists.Reweigh(Terms.Copy(), Math.Exp));

    /// <summary>
    /// The logarithms of the mixture's weights. The filter works from these, which tell apart weights that underflow.
    /// </summary>
    public ImmutableVector LogWeights => new Mixture(Terms).Weights;

    /// <summary>In continuous time, when the latest observation was; otherwise, and before the first, null.</summary>
    public double? Time { get; internal init; }

    /// <summary>The regime that each of the mixture's components is in; null without regimes, and before the first step.</summary>
    public IReadOnlyList<int>? ComponentRegimes => Labels is null ? null : new ValueList<int>(Labels);

    /// <summary>The components, with log-weights.</summary>
    internal Packed Terms { get; }

    internal int[]? Labels { get; init; }

    /// <summary>A state whose distribution is this mixture, normalised: after a gate, a fusion or any change of your own.</summary>
    /// <param name="mixture">The distribution of the state.</param>
    /// <param name="stepCount">How many steps lie behind it, which matters if the model varies by step.</param>
    /// <param name="logLikelihood">What later steps add their terms to.</param>
    /// <exception cref="GmrException">The mixture is empty, the count is negative, or the log-likelihood is not finite.</exception>
    public static FilterState From(Mixture mixture, long stepCount = 0, double logLikelihood = 0)
    {
        RequireHistory(stepCount, logLikelihood);
        return new(stepCount, logLikelihood, Before(mixture.Normalize()).Terms);
    }

    /// <summary>
    /// A state from its saved numbers: <see cref="LogWeights"/>, and the means and covariances of <see cref="Mixture"/>.
    /// A filter goes on from it exactly as it would have without the break.
    /// </summary>
    /// <exception cref="GmrException">The numbers are not those of a state.</exception>
    public static FilterState Restore(
        long stepCount, double logLikelihood, IEnumerable<double> logWeights, IEnumerable<ImmutableVector> means,
        IEnumerable<ImmutableMatrix> covariances)
    {
        RequireHistory(stepCount, logLikelihood);
        double[] logs = [.. logWeights];
        Validation.RequireFinite("logWeights", logs);

        // A filter's covariance can be indefinite by the rounding of an earlier, far larger one, and must still be read back.
        Packed terms = Mixture.Pack(logs.Select(Math.Exp), means, covariances, checkDefiniteness: false);
        if (!(Math.Abs(terms.TotalWeight() - 1) <= 1e-6))
        {
            throw new GmrException(
                "logWeights", $"their exponentials sum to {Text.Number(terms.TotalWeight())}, and must sum to one");
        }

        for (int index = 0; index < logs.Length; index++)
        {
            terms.Weight(index) = logs[index];
        }

        return new(stepCount, logLikelihood, terms);
    }

    /// <summary>The same state at this <see cref="Time"/>, from which the next reading's interval is measured.</summary>
    /// <exception cref="GmrException">The time is not finite.</exception>
    public FilterState WithTime(double time)
    {
        Validation.RequireFinite("time", [time]);
        return this with { Time = time };
    }

    /// <summary>
    /// The same state with these <see cref="ComponentRegimes"/>. Without them, the next step's regime follows the initial law.
    /// </summary>
    /// <exception cref="GmrException">There is not one for each component, or one is negative.</exception>
    public FilterState WithRegimes(IEnumerable<int> componentRegimes)
    {
        int[] labels = [.. componentRegimes];
        return labels.Length == Terms.Count && labels.Min() >= 0
            ? this with { Labels = labels }
            : throw new GmrException("regimes", $"needs an index from 0 for each of {Text.Count(Terms.Count, "component")}");
    }

    /// <summary>Equal in every number.</summary>
    public bool Equals(FilterState? other) =>
        ReferenceEquals(this, other)
        || (other is not null && StepCount == other.StepCount && LogLikelihood == other.LogLikelihood
            && Time == other.Time && Labels.AsSpan().SequenceEqual(other.Labels) && new Mixture(Terms) == new Mixture(other.Terms));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(StepCount, LogLikelihood, Terms.Count);

    /// <summary>The step count, the mean and the log-likelihood.</summary>
    public override string ToString() =>
        $"after {Text.Count(StepCount, "step")}: mean {Mixture.Mean}, {Text.Count(Terms.Count, "component")}, "
        + $"log-likelihood {Text.Number(LogLikelihood)}";

    internal static FilterState Before(Mixture initial)
    {
        int[] weighty = [.. Enumerable.Range(0, initial.Count).Where(index => initial.Weights[index] > 0)];
        return new(0, 0, TermLists.Reweigh(initial.Packed.Pick(weighty), Math.Log));
    }

    /// <summary>The terms that can pass into a regime, weighed by the chance that they do.</summary>
    internal Packed Entering(Regimes regimes, int regime)
    {
        Packed entering = new(Terms.Count, Terms.Dimension);
        int count = 0;
        for (int index = 0; index < Terms.Count; index++)
        {
            if (Labels?[index] >= regimes.Count)
            {
                throw new GmrException(
                    $"step {StepCount + 1}", $"the state is in regime {Labels[index] + 1}, but the model has {regimes.Count}");
            }

            double chance = ChanceOf(regimes, index, regime);
            if (chance > 0)
            {
                Terms[index].CopyTo(entering[count]);
                entering.Weight(count++) += Math.Log(chance);
            }
        }

        return entering.Take(count);
    }

    /// <summary>The probability that the next step is in a regime, given one of the terms.</summary>
    internal double ChanceOf(Regimes regimes, int term, int regime) =>
        Labels is null ? regimes.Initial[regime] : regimes.Transitions[Labels[term], regime];

    private static void RequireHistory(long stepCount, double logLikelihood)
    {
        if (stepCount is < 0 or long.MaxValue)
        {
            throw new GmrException("stepCount", $"{stepCount} is not a count of steps");
        }

        Validation.RequireFinite("logLikelihood", [logLikelihood]);
    }
}
