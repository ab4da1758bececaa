using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A caller's samples as point masses, checked, and the way to and from the coordinates in which EM works.</summary>
internal static class SampleSet
{
    /// <summary>Every double far beyond this is a whole number, and no count.</summary>
    private const double MostCounted = 1e15;

    /// <summary>A point mass for each sample, with its weight as given, or 1.</summary>
    public static Mixture Read(IEnumerable<ImmutableVector> samples, IEnumerable<double>? weights)
    {
        ImmutableVector[] points = [.. samples];
        double[] masses = [.. weights ?? Enumerable.Repeat(1.0, points.Length)];
        if (points.Length == 0)
        {
            throw new GmrException("samples", "there are none");
        }

        if (masses.Length != points.Length)
        {
            throw new GmrException("weights", $"there are {masses.Length}, for {Text.Count(points.Length, "sample")}");
        }

        Limits.RequireRoom("samples", points.Length, points[0].Count);
        Packed records = new(points.Length, points[0].Count);
        for (int index = 0; index < points.Length; index++)
        {
            if (Fault(points[index], masses[index], records.Dimension) is string fault)
            {
                throw new GmrException($"sample {index + 1}", fault);
            }

            records.Weight(index) = masses[index];
            points[index].AsSpan().CopyTo(records.Mean(index));
        }

        return MixtureDraft.TotalFault(records.TotalWeight()) is GmrException inTotal ? throw inTotal : new(records);
    }

    /// <summary>
    /// How many samples they are worth. Whole weights are counts. Any others are importance weights, of any scale,
    /// and are worth (Σw)² / Σw² (Kish 1965).
    /// </summary>
    public static double Size(Mixture masses) => masses.TotalWeight <= MostCounted && masses.Weights.All(double.IsInteger)
        ? masses.TotalWeight
        : 1 / Enumerable.Sum(masses.Normalize().Weights, share => share * share);

    /// <summary>Runs a search on the samples centred, scaled and cut down to their range, and carries its result back.</summary>
    public static Mixture Fit(Mixture masses, Func<Packed, Packed> search)
    {
        RequireSpread(masses);
        CommonRange range = CommonRange.Of(masses.Whole);
        Mixture flat = new(range.Project(CommonRange.Weighted(masses.Packed)));
        ImmutableVector centre = flat.Mean;
        double[] deviations = [.. flat.Covariance.DiagonalEntries().Select(Math.Sqrt)];
        Packed standard = flat.Packed.Copy();
        for (int index = 0; index < standard.Count; index++)
        {
            Standardise(standard, index, centre, deviations);
        }

        Mixture found = new Mixture(search(standard)).Affine(ImmutableMatrix.Diagonal(deviations), centre);
        int[] byMean = [.. Enumerable.Range(0, found.Count).OrderBy(index => found.Packed.Mean(index)[0])];
        return new Mixture(range.Lift(found.Packed.Pick(byMean))).Normalize();
    }

    public static void RequireSpread(Mixture masses)
    {
        if (masses.Covariance.Trace() == 0)
        {
            throw new GmrException("samples", $"all lie at {masses.Mean}, so they have no spread to fit a density to");
        }
    }

    private static void Standardise(Packed records, int index, ImmutableVector centre, double[] deviations)
    {
        for (int axis = 0; axis < deviations.Length; axis++)
        {
            records.Mean(index)[axis] = (records.Mean(index)[axis] - centre[axis]) / deviations[axis];
            records.Covariance(index)[Packed.At(axis, axis)] /= deviations[axis] * deviations[axis];
        }
    }

    private static string? Fault(ImmutableVector point, double weight, int dimension) =>
        point.Count != dimension
            ? $"has {point.Count} coordinates, but the first has {dimension}"
            : Validation.NonFinite(point.AsSpan()) ?? Validation.WeightFault(weight);
}
