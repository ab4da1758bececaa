using Gmr.Functional.Kernels;

namespace Gmr.Functional;

public sealed partial record Mixture
{
    /// <summary>Whether this is the intensity of nothing, with no components and no weight.</summary>
    public bool IsEmpty => Count == 0;

    /// <summary>The same shape with every weight multiplied. If no weight is left, as with a factor of zero, it is empty.</summary>
    /// <exception cref="GmrException">The factor is negative or not finite, or the total weight overflows.</exception>
    public static Mixture operator *(double factor, Mixture mixture)
    {
        if (!double.IsFinite(factor) || factor < 0)
        {
            throw new GmrException("factor", $"is {Text.Exact(factor)}, and must be a finite number, zero or more");
        }

        return OrEmpty(TermLists.Reweigh(mixture.Packed.Copy(), weight => weight * factor));
    }

    /// <summary>The components of both, with their weights as they are: the sum of two intensities.</summary>
    /// <exception cref="GmrException">The dimensions differ.</exception>
    public static Mixture operator +(Mixture left, Mixture right)
    {
        RequireSameDimension(left, right);
        Limits.RequireRoom("mixture", (long)left.Count + right.Count, left.Dimension);
        return OrEmpty(new(left.Count + right.Count, left.Dimension, [.. left.Packed.All, .. right.Packed.All]));
    }

    /// <summary>The same shape with weights that sum to one.</summary>
    /// <exception cref="GmrException">The mixture is empty.</exception>
    public Mixture Normalize() => Reweighted(Occupied.Copy(), 1);

    /// <summary>
    /// Drops the components that hold less than <paramref name="minShare"/> of the total weight, and scales the rest
    /// to keep that total. The heaviest always stays.
    /// </summary>
    public Mixture Prune(double minShare)
    {
        Validation.RequireShare("minShare", minShare);
        if (IsEmpty)
        {
            return this;
        }

        Mixture kept = PruneBelow(Math.Min(minShare * TotalWeight, Weights.Max()));
        return kept.Count == Count ? this : Reweighted(kept.Packed, TotalWeight);
    }

    /// <summary>
    /// Drops the components that weigh less than <paramref name="minWeight"/>, and leaves the rest as they are. None may be left.
    /// </summary>
    public Mixture PruneBelow(double minWeight)
    {
        Validation.RequireNotNegative("minWeight", minWeight);
        return new(Packed.Pick([.. Enumerable.Range(0, Count).Where(index => Packed.Weight(index) >= minWeight)]));
    }

    /// <summary>Takes over valid records that may have no weight left.</summary>
    internal static Mixture OrEmpty(Packed packed) => packed.TotalWeight() == 0 ? Empty(packed.Dimension) : WithWeight(packed);

    internal static void RequireSameDimension(Mixture first, Mixture second)
    {
        if (first.Dimension != second.Dimension)
        {
            throw new GmrException("second mixture", $"has {second.Dimension} coordinates, but the first has {first.Dimension}");
        }
    }

    private static Mixture Reweighted(Packed copy, double total)
    {
        double present = copy.TotalWeight();
        return new(TermLists.Reweigh(copy, weight => weight / present * total));
    }
}
