using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A caller's lists on their way to being a mixture. One set of checks serves the first fault and all of them.</summary>
internal sealed class MixtureDraft(
    IEnumerable<double> weights, IEnumerable<ImmutableVector> means, IEnumerable<ImmutableMatrix> covariances)
{
    private readonly double[] weights = [.. weights];
    private readonly ImmutableVector[] means = [.. means];
    private readonly ImmutableMatrix[] covariances = [.. covariances];

    /// <summary>Filled as <see cref="Faults"/> is read, and valid if it gave none.</summary>
    public Packed Records { get; private set; }

    public static GmrException NoComponents() => new("mixture", "has no components");

    public static GmrException? TotalFault(double total) => total is > 0 and < double.PositiveInfinity
        ? null
        : new("weights", $"sum to {Text.Exact(total)}, and must sum to a finite number above zero");

    /// <summary>What is wrong, lazily: the lists as a whole, or else each component's weight and shape.</summary>
    public IEnumerable<GmrException> Faults(bool checkDefiniteness)
    {
        if (ListFault() is GmrException inLists)
        {
            yield return inLists;
            yield break;
        }

        // One long mean must not claim room for a whole mixture of its size, so with a misfit each is tried in a single record.
        bool allFit = Enumerable.Range(0, means.Length)
            .All(index => Validation.SizeFault(means[index], covariances[index], means[0].Count) is null);
        Records = new(allFit ? weights.Length : 1, means[0].Count);
        bool weightsAreValid = true;
        for (int index = 0; index < weights.Length; index++)
        {
            int record = allFit ? index : 0;
            Records.Weight(record) = weights[index];
            if (Validation.WeightFault(weights[index]) is string inWeight)
            {
                weightsAreValid = false;
                yield return new($"component {index + 1}", inWeight);
            }

            if (ShapeFault(index, record, checkDefiniteness) is string inShape)
            {
                yield return new($"component {index + 1}", inShape);
            }
        }

        if (weightsAreValid && TotalFault(weights.Sum()) is GmrException inTotal)
        {
            yield return inTotal;
        }
    }

    private GmrException? ListFault()
    {
        if (means.Length != weights.Length || covariances.Length != weights.Length)
        {
            return new(
                "mixture",
                $"has {weights.Length} weights, {means.Length} means and {covariances.Length} covariances, but needs as many of each");
        }

        return weights.Length == 0 ? NoComponents() : Limits.RoomFault("mixture", weights.Length, means[0].Count);
    }

    private string? ShapeFault(int index, int record, bool checkDefiniteness) =>
        Validation.Pack(means[index], covariances[index], Records, record)
        ?? (checkDefiniteness ? Validation.DefinitenessFault(Records.Covariance(record), Records.Dimension) : null);
}
