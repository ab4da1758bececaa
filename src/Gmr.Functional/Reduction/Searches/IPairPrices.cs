namespace Gmr.Functional;

/// <summary>A criterion as <see cref="PlainSearch"/> asks it: one pair of labels at a time.</summary>
internal interface IPairPrices
{
    /// <summary>The cost, or any value above <paramref name="toBeat"/> if the cost is above it.</summary>
    double Price(int first, int second, double toBeat);

    /// <summary>Hears of a merge that has been made, and says whether the costs of other pairs may have changed with it.</summary>
    bool Merge(int first, int second);
}
