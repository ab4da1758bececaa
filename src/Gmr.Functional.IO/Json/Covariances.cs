namespace Gmr.Functional.IO;

/// <summary>
/// A mixture's covariances as a file has them, in any of scikit-learn's four types, which their shape nearly always tells.
/// </summary>
/// <param name="items">The entries of the list. One that is a list of numbers is held as a single row.</param>
/// <param name="areVectors">Whether every entry is a list of numbers.</param>
internal sealed class Covariances(List<ImmutableMatrix> items, bool areVectors)
{
    public const string TypeKey = "covariance_type";

    /// <summary>The most numbers (256 MiB of them) that a few variances may be spread into.</summary>
    private const long MostSpread = 1L << 25;

    public int Count => items.Count;

    public static Covariances Take(ref JsonCursor json)
    {
        bool areVectors = !json.AtEmptyList;
        List<ImmutableMatrix> items = json.ListOrNone("components", (ref item) =>
        {
            areVectors &= item.AtVector;
            return item.AtVector ? ImmutableMatrix.FromRows([item.Vector()]) : item.Matrix();
        });
        return new(items, areVectors);
    }

    /// <summary>A matrix for each component. What fits no type is passed on, for the mixture to say what is wrong.</summary>
    public List<ImmutableMatrix> InFull(int count, List<ImmutableVector> means, string? type)
    {
        int size = means.Count == 0 ? 0 : means[0].Count;
        bool areRows = areVectors && items.TrueForAll(item => item.ColumnCount == size);
        bool fitsDiagonal = areRows && Count == count;
        bool fitsTied = areRows && Count == size;
        bool fitsSpherical = Count == count && !areVectors && items.TrueForAll(item => item is { RowCount: 1, ColumnCount: 1 });
        if (type is null && fitsDiagonal && fitsTied && size > 1)
        {
            type = DiagonalOrTied();
        }

        return type switch
        {
            null or "diag" when fitsDiagonal => Spread(means, item => ImmutableMatrix.Diagonal(item.Row(0).AsSpan())),
            null or "tied" when fitsTied => [.. Enumerable.Repeat(Stacked(), count)],
            null or "spherical" when fitsSpherical && size > 1 =>
                Spread(means, item => ImmutableMatrix.Diagonal([.. Enumerable.Repeat(item[0, 0], size)])),
            "spherical" when fitsSpherical => items,
            null or "full" when !areVectors => items,
            null => throw new GmrException("covariances", $"has {Count} lists of numbers, which for {count} components of {size} "
                + $"coordinates are neither diag ({count}×{size}) nor tied ({size}×{size}); a full covariance is a list of rows"),
            "full" or "tied" or "diag" or "spherical" =>
                throw new GmrException("covariances", $"are not shaped as \"{type}\" ones of {count} components and {size} coordinates"),
            _ => throw new GmrException(TypeKey, $"is {Quoted.Text(type)}, and must be \"full\", \"tied\", \"diag\" or \"spherical\""),
        };
    }

    private ImmutableMatrix Stacked() => ImmutableMatrix.FromRows(items.Select(item => item.Row(0)));

    /// <summary>
    /// There are as many components as coordinates. Variances are not negative, and a covariance is symmetric and definite.
    /// </summary>
    private string DiagonalOrTied()
    {
        if (items.Exists(item => item.Row(0).Any(value => value < 0)))
        {
            return "tied";
        }

        return Rounding.Mended(Stacked()) is null ? "diag" : throw new GmrException(
            "covariances", $"could be one tied matrix or the diagonal of each component; add \"{TypeKey}\": \"tied\" or \"diag\"");
    }

    private List<ImmutableMatrix> Spread(List<ImmutableVector> means, Converter<ImmutableMatrix, ImmutableMatrix> matrix)
    {
        int size = means[0].Count;
        int odd = means.FindIndex(mean => mean.Count != size);
        if (odd >= 0)
        {
            throw new GmrException($"component {odd + 1}", $"the mean has {means[odd].Count} coordinates, but the first has {size}");
        }

        if (means.Count != Count)
        {
            throw new GmrException("mixture", $"has {means.Count} means and {Count} covariances, but needs as many of each");
        }

        return (long)Count * size * size <= MostSpread ? items.ConvertAll(matrix) : throw new GmrException(
            "covariances", $"would be {Count} matrices of {size}×{size}, "
                + $"over the limit of {MostSpread} numbers for diag or spherical ones");
    }
}
