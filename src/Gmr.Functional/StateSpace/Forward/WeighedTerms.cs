using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>One step's log-weighted Gaussians, normalised. It owns the records, and each of its results uses them up.</summary>
internal readonly struct WeighedTerms
{
    /// <summary>Wider terms are priced in this many directions. Fewer lose accuracy, and more gain none.</summary>
    private const int PricedDirections = 8;

    private readonly Packed terms;

    public WeighedTerms(Packed terms, Engine engine)
    {
        (this.terms, Shares) = (terms, new double[terms.Count]);
        LogTotal = engine.Normalise(terms, Shares);
    }

    /// <summary>The logarithm of the weight that the terms had.</summary>
    public double LogTotal { get; }

    public double[] Shares { get; }

    public static GmrException Overflow(long index) =>
        new($"step {index + 1}", "the numbers leave the range or the precision of a double; check for an explosive F, or for variances far too large or small");

    public static Packed Finite(Packed records, long step) => Moments.AreFinite(records.All) ? records : throw Overflow(step);

    /// <summary>With plain weights.</summary>
    public Packed Weighted()
    {
        for (int index = 0; index < terms.Count; index++)
        {
            terms.Weight(index) = Shares[index];
        }

        return terms;
    }

    /// <summary>
    /// At most M terms, with log-weights. Those too light to merge are dropped first, the lightest first and only as
    /// many as must go, since a term that underflows now can still win after a wild observation.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Packed Reduce(FilterOptions options, long step)
    {
        int enough = options.NegligibleCost > 0 ? 1 : options.MaxComponents;
        bool isAnyLight = false;
        foreach (double share in Shares)
        {
            isAnyLight |= share <= 2 * MergeCursor.Weightless;
        }

        if (!isAnyLight && terms.Count <= enough)
        {
            return Finite(terms, step);
        }

        if (!isAnyLight && options.MaxComponents == 1)
        {
            return InLogarithms(Moments.Collapse(Finite(Weighted(), step)), options, step);
        }

        Survivors survivors = new(terms);
        if (isAnyLight)
        {
            DropLightest(survivors, options.MaxComponents);
        }

        if (survivors.Count <= enough)
        {
            return Finite(survivors.Count == terms.Count ? terms : survivors.ToPacked(), step);
        }

        Finite(Weighted(), step);

        // All merges end in the same one component, so then no pair need be priced.
        return InLogarithms(options.MaxComponents == 1 ? Moments.Collapse(survivors.ToPacked()) : Merged(survivors, options), options, step);
    }

    private static Packed InLogarithms(Packed reduced, FilterOptions options, long step)
    {
        options.Run.Engine.TakeLogarithms(reduced);
        return Finite(reduced, step);
    }

    [MethodImpl(Jit.Inline)]
    private static Packed Merged(Survivors survivors, FilterOptions options)
    {
        bool isWide = survivors.Records.Dimension > PricedDirections && Criteria.BuiltIn(options.Criterion) is PairwiseCriterion;
        if (isWide || options.NegligibleCost > 0)
        {
            Packed whole = survivors.ToPacked();
            Packed? shadows = isWide ? FewDirections.Shadows(whole, PricedDirections) : null;

            // In so many directions the default criterion's χ² is seldom the lesser bound, and costs three times the other.
            bool skipsPearson = shadows is not null && options.Criterion == Criteria.Bound;
            return MergedAs(new(shadows ?? whole.Copy()), new(whole), skipsPearson ? options with { Criterion = Criteria.Runnalls } : options);
        }

        using MergeCursor cursor = new(survivors, 1, null, options.Criterion, options.Run.Silent());
        while (survivors.Count > options.MaxComponents)
        {
            cursor.Next();
        }

        return survivors.ToPacked();
    }

    /// <summary>Makes in the whole terms the merges that are chosen among their proxies, for as long as they are needed or negligible.</summary>
    private static Packed MergedAs(Survivors proxies, Survivors whole, FilterOptions options)
    {
        using MergeCursor cursor = new(proxies, 1, null, options.Criterion, options.Run.Silent());
        while (whole.Count > (options.NegligibleCost > 0 ? 1 : options.MaxComponents))
        {
            Pick pick = cursor.Next();
            if (whole.Count <= options.MaxComponents && !(pick.Cost < options.NegligibleCost))
            {
                break;
            }

            whole.Merge(pick.First, pick.Second);
        }

        return whole.ToPacked();
    }

    private void DropLightest(Survivors survivors, int most)
    {
        (Packed records, double[] shares) = (terms, Shares);
        IEnumerable<int> light = Enumerable.Range(0, records.Count).Where(label => shares[label] <= 2 * MergeCursor.Weightless);
        foreach (int label in light.OrderBy(label => records.Weight(label)))
        {
            if (survivors.Count > most || records.Weight(label) == double.NegativeInfinity)
            {
                survivors.Drop(label);
            }
        }
    }
}
