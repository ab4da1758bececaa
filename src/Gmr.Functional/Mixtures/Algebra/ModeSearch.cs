using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Climbs the log-density from many starts. A step is Newton's where the density is concave and that step gains; otherwise
/// it is the fixed point x = (Σ rₖΣₖ⁻¹)⁻¹ Σ rₖΣₖ⁻¹μₖ, with rₖ the components' shares at x, which never loses.
/// </summary>
internal sealed class ModeSearch(Packed components)
{
    private const int MostPaired = 32;
    private const int MostSteps = 2000;

    // Squared distances, in units of the local width of the components.
    private const double SameStart = 0.04;
    private const double SamePeak = 1e-6;
    private const double Arrived = 1e-22;

    private readonly int size = components.Dimension;
    private readonly Slopes slopes = new(components);

    public static ImmutableVector[] Find(Mixture mixture)
    {
        if (mixture.IsEmpty)
        {
            return [];
        }

        Packed weighted = CommonRange.Weighted(mixture.Packed);
        CommonRange range = CommonRange.Of(weighted);
        if (range.Rank == 0)
        {
            return [mixture.Mean];
        }

        range.RequireDensities(mixture.Packed, "", "a mode");
        Packed peaks = range.Lift(new ModeSearch(range.Project(weighted)).Peaks());
        return [.. Enumerable.Range(0, peaks.Count).Select(index => ImmutableVector.Create(peaks.Mean(index)))];
    }

    /// <summary>As point masses, highest first.</summary>
    private Packed Peaks()
    {
        List<Slope> found = [];
        foreach (Slope summit in Starts().SelectMany(Climb))
        {
            if (!found.Exists(known => summit.SquaredDistance(known.Point) < SamePeak))
            {
                found.Add(summit);
            }
        }

        Packed peaks = new(found.Count, size);
        foreach ((int index, Slope peak) in Enumerable.Index(found.OrderByDescending(peak => peak.LogDensity)))
        {
            peak.Point.AsSpan().CopyTo(peaks.Mean(index));
        }

        return peaks;
    }

    /// <summary>Crossed ridges make a peak near neither mean, but near the mean of their product.</summary>
    private IEnumerable<ImmutableVector> Starts()
    {
        List<int> chosen = [];
        for (int index = 0; index < components.Count; index++)
        {
            if (!chosen.Exists(earlier => slopes.AreWithin(earlier, index, SameStart)))
            {
                chosen.Add(index);
                yield return ImmutableVector.Create(components.Mean(index));
            }
        }

        Packed product = new(1, size);
        for (int first = 0; first < components.Count && components.Count <= MostPaired; first++)
        {
            for (int second = 0; second < first; second++)
            {
                GaussianAlgebra.Multiply(components[first], components[second], size, product[0]);
                yield return ImmutableVector.Create(product.Mean(0));
            }
        }
    }

    /// <summary>A start in the very middle of a valley or a saddle goes nowhere, so it is moved off along each axis.</summary>
    private IEnumerable<Slope> Climb(ImmutableVector start)
    {
        Slope end = Ascend(start);
        if (end.IsPeak)
        {
            return [end];
        }

        ImmutableMatrix widths = end.Precision.Inverse();
        return Enumerable.Range(0, size)
            .Select(axis => 0.1 * widths.Row(axis) / Math.Sqrt(widths[axis, axis]))
            .SelectMany(nudge => (Slope[])[Ascend(end.Point + nudge), Ascend(end.Point - nudge)])
            .Where(other => other.IsPeak);
    }

    private Slope Ascend(ImmutableVector start)
    {
        Slope here = slopes.At(start);
        for (int step = 0; step < MostSteps; step++)
        {
            ImmutableVector? newton = here.NewtonStep();
            Slope? leap = newton is not null && here.SquaredDistance(here.Point + newton) <= 1 ? slopes.At(here.Point + newton) : null;
            Slope next = leap is not null && leap.IsNotBelow(here) ? leap : slopes.At(here.Point + here.SafeStep());
            if (here.SquaredDistance(next.Point) < Arrived)
            {
                return next;
            }

            here = next;
        }

        return here;
    }
}
