using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A step's log-weighted terms before they are reduced, regime by regime.</summary>
/// <param name="Terms">The terms.</param>
/// <param name="Origins">
/// Each one's origin; or null where the model is one linear regime, whose terms come in equal runs by system noise, and within that
/// by observation noise.
/// </param>
internal readonly record struct StepTerms(Packed Terms, Origin[]? Origins)
{
    /// <summary>Whether some component was split to make them.</summary>
    public bool IsInPieces { get; init; }

    public static StepTerms Join(List<StepTerms> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        Packed terms = TermLists.Join(parts.ConvertAll(part => part.Terms));
        Origin[] origins = new Origin[terms.Count];
        for (int index = 0, at = 0; index < parts.Count; at += parts[index++].Terms.Count)
        {
            parts[index].Origins!.CopyTo(origins, at);
        }

        return new(terms, origins) { IsInPieces = parts.Exists(part => part.IsInPieces) };
    }

    /// <summary>The origins, written out if they were implied.</summary>
    public Origin[] OriginsIn(StateSpaceModel model)
    {
        if (Origins is not null)
        {
            return Origins;
        }

        int noises = model.ObservationNoise.Count;
        int run = Terms.Count / (model.SystemNoise.Count * noises);
        Origin[] origins = new Origin[Terms.Count];
        for (int index = 0; index < origins.Length; index++)
        {
            origins[index] = new(0, index / run / noises, index / run % noises);
        }

        return origins;
    }

    /// <summary>The terms of each regime that has any.</summary>
    public IEnumerable<(int Regime, int First, int Count)> Runs()
    {
        for (int first = 0, end = 0; first < Terms.Count; first = end)
        {
            int regime = Origins![first].Regime;
            while (end < Terms.Count && Origins[end].Regime == regime)
            {
                end++;
            }

            yield return (regime, first, end - first);
        }
    }

    /// <summary>Merges only within a regime, to at most M terms in each, and says which regime each survivor is in.</summary>
    public (Packed Terms, int[] Regimes) ReduceByRegime(FilterOptions options, long step)
    {
        List<Packed> parts = [];
        List<int> regimes = [];
        foreach ((int regime, int first, int count) in Runs())
        {
            if (Reduced(TermLists.Slice(Terms, first, count), IsInPieces, options, step) is Packed reduced)
            {
                parts.Add(reduced);
                regimes.AddRange(Enumerable.Repeat(regime, reduced.Count));
            }
        }

        return (TermLists.Join(parts), [.. regimes]);
    }

    /// <summary>At most M terms with the same total weight, or null if that is zero. It uses the terms up.</summary>
    public static Packed? Reduced(Packed terms, bool isInPieces, FilterOptions options, long step)
    {
        WeighedTerms weighed = new(terms, options.Run.Engine);
        if (weighed.LogTotal == double.NegativeInfinity)
        {
            return null;
        }

        return double.IsFinite(weighed.LogTotal)
            ? TermLists.Scale(Reduce(weighed, terms, isInPieces, options, step), weighed.LogTotal)
            : throw WeighedTerms.Overflow(step);
    }

    /// <summary>At most M normalised terms.</summary>
    public static Packed Reduce(WeighedTerms weighed, Packed terms, bool isInPieces, FilterOptions options, long step)
    {
        if (isInPieces && terms.Count > options.MaxComponents)
        {
            weighed = Pieces.Thin(terms, weighed.Shares, Fineness.For(options.MaxComponents), options, step);
        }

        return weighed.Reduce(options, step);
    }
}
