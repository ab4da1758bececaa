using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The flat in which some components lie, with a choice of coordinates that fix a point of it.</summary>
internal sealed class CommonRange
{
    private readonly int[] coordinates;

    /// <summary>From the chosen coordinates to all of them; null where they are all.</summary>
    private readonly (ImmutableMatrix Matrix, double[] Offset)? lift;

    private CommonRange(int dimension) => coordinates = [.. Enumerable.Range(0, dimension)];

    private CommonRange(CovarianceRoot root, ReadOnlySpan<double> point)
    {
        coordinates = [.. root.Pivots.ToArray().Order()];
        ImmutableMatrix whitening = root.Whitening();
        ImmutableMatrix matrix = ImmutableMatrix.Of(root.Dimension, Rank, (row, column) => coordinates.Contains(row)
            ? (row == coordinates[column] ? 1 : 0)
            : Enumerable.Range(0, Rank).Sum(inner => root.Column(inner)[row] * whitening[inner, coordinates[column]]));
        double[] whole = point.ToArray();
        double[] chosen = Array.ConvertAll(coordinates, coordinate => whole[coordinate]);
        lift = (matrix, [.. whole.Select((value, row) => value - Moments.Dot(matrix.RowSpan(row), chosen))]);
    }

    public int Rank => coordinates.Length;

    /// <summary>The logarithm of the flat's area for a unit volume of the chosen coordinates.</summary>
    public double LogArea =>
        lift is (ImmutableMatrix matrix, _) && Rank > 0 ? matrix.ToMathNet().QR().R.Diagonal().Sum(entry => Math.Log(Math.Abs(entry))) : 0;

    /// <summary>The weights must be positive, and play no part: a light component needs its directions as much as any.</summary>
    public static CommonRange Of(params ReadOnlySpan<Packed> mixtures)
    {
        int size = mixtures[0].Dimension;
        Packed whole = new(1, size);
        CovarianceRoot? widest = null;
        foreach (Packed mixture in mixtures)
        {
            for (int index = 0; index < mixture.Count; index++)
            {
                CovarianceRoot root = CovarianceRoot.Of(mixture.Covariance(index), size);
                if (root.Rank == size)
                {
                    return new(size);
                }

                widest = root.Rank > (widest?.Rank ?? -1) ? root : widest;
                Moments.Merge(whole[0], [1, .. mixture[index][1..]], size);
            }
        }

        // Beside means that are far apart, a direction of the components' own can pass for rounding.
        CovarianceRoot spread = CovarianceRoot.OfSpread(whole);
        return spread.Rank == size ? new(size) : new(spread.Rank > widest!.Rank ? spread : widest, whole.Mean(0));
    }

    /// <summary>The components that have weight.</summary>
    public static Packed Weighted(Packed components) => Where(components, index => components.Weight(index) > 0);

    /// <summary>The components that have a density.</summary>
    public static Packed Regular(Packed components) => Where(components, index => HasDensity(components, index));

    public static bool HasDensity(Packed components, int index) =>
        CovarianceRoot.Of(components.Covariance(index), components.Dimension).Rank == components.Dimension
        && Triangles.TryFactor(components.Covariance(index).ToArray(), components.Dimension);

    public Packed Project(Packed components) => components.Marginal(coordinates);

    public Packed Lift(Packed projected) =>
        lift is (ImmutableMatrix matrix, double[] offset) ? Moments.Map(projected, matrix, offset) : projected;

    /// <summary>Refuses a component that has weight but no density here.</summary>
    public void RequireDensities(Packed components, string place, string need)
    {
        Packed projected = Project(components);
        for (int index = 0; index < projected.Count; index++)
        {
            if (projected.Weight(index) > 0 && !HasDensity(projected, index))
            {
                const string Cause = "the covariance is singular in a direction in which the components differ";
                throw new GmrException($"{place}component {index + 1}", $"{Cause}, but {need} needs a density");
            }
        }
    }

    private static Packed Where(Packed components, Func<int, bool> holds) =>
        components.Pick([.. Enumerable.Range(0, components.Count).Where(holds)]);
}
