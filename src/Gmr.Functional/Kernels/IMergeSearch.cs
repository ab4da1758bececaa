namespace Gmr.Functional;

/// <summary>
/// A pair to merge. A component's label is its index in the starting mixture, and a merge keeps the lower label,
/// <paramref name="First"/>. An infinite cost means that the criterion allows no pair.
/// </summary>
internal readonly record struct Pick(int First, int Second, double Cost)
{
    public static Pick None => new(-1, -1, double.PositiveInfinity);
}

/// <summary>A reduction's private workspace: it finds the cheapest pair, and follows the merges that are made.</summary>
internal interface IMergeSearch : IDisposable
{
    /// <summary>Ties go to the lowest labels.</summary>
    Pick Cheapest();

    void Merge(int first, int second);

    /// <summary>Only a search that holds an arena has anything to give back.</summary>
    void IDisposable.Dispose()
    {
    }
}
