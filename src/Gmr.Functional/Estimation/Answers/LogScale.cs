using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Between the series' own units and the scale that a structure models.</summary>
public static class LogScale
{
    /// <summary>Up to this deviation, a log-normal law is a Gaussian to about a hundredth of its deviation.</summary>
    private const double Narrow = 0.005;

    /// <summary>A wider component is cut into pieces of this share of its deviation, spaced a little wider than that.</summary>
    private const double Piece = 0.3, Spacing = 0.4;

    private const int PiecesEachSide = 10;
    private const int MostComponents = 8;

    /// <summary>The upper tail ends at so many times the distance from the median to the 97.5% point.</summary>
    private const double TailEnd = 3;

    /// <summary>The observations as the structure's model takes them: themselves, or their logarithms.</summary>
    /// <param name="structure">What they are checked against.</param>
    /// <param name="series">With NaN where a value is missing.</param>
    /// <param name="stepsBefore">How many steps came before them.</param>
    /// <exception cref="GmrException">A row is of the wrong width or infinite, or lacks its logarithm or its regressor.</exception>
    public static IReadOnlyList<ImmutableVector> OnItsScale(this Structure structure, IEnumerable<ImmutableVector> series, long stepsBefore = 0)
    {
        if (structure is { IsLogarithmic: true, Axes: > 1 })
        {
            throw new GmrException("structure", "has several axes, but a logarithmic scale is for one value");
        }

        return new ValueList<ImmutableVector>([.. series.Select((row, index) =>
        {
            Require(structure, row, stepsBefore + index);
            return structure.IsLogarithmic ? Math.Log(row[0]) : row;
        })]);
    }

    /// <summary>
    /// The law itself, or on a logarithmic scale a mixture that stands for its exponential. The farthest upper tail, beyond
    /// three times the 97.5% point's distance from the median, is drawn in to there, or one rare event would swamp the mean.
    /// </summary>
    /// <exception cref="GmrException">The scale is logarithmic and the law has more than one coordinate, or its exponential overflows.</exception>
    public static Mixture InOwnUnits(this Structure structure, Mixture law)
    {
        if (!structure.IsLogarithmic)
        {
            return law;
        }

        if (law.Dimension != 1)
        {
            throw new GmrException("law", $"has {law.Dimension} coordinates, but a logarithmic scale is for one value");
        }

        Mixture few = law.Summarised(MostComponents);
        ImmutableVector middle = few.Quantiles([0.5, 0.975]);
        double end = middle[0] + (TailEnd * (middle[1] - middle[0]));
        double[] records = [.. few.Components.SelectMany(Pieces).SelectMany(piece => Exponential(piece, end))];
        return Moments.AreFinite(records) ? new(new Packed(records.Length / 3, 1, records)) : throw new GmrException("law", "its exponential overflows");
    }

    /// <summary>A forecast of the structure's model, with its observation in the series' own units.</summary>
    /// <exception cref="GmrException">Its exponential overflows.</exception>
    public static ForecastStep InOwnUnits(this Structure structure, ForecastStep step) =>
        structure.IsLogarithmic ? new(step.Index, step.State, structure.InOwnUnits(step.Observation)) : step;

    private static IEnumerable<(double Weight, double Mean, double Variance)> Pieces(Component part)
    {
        double deviation = Math.Sqrt(part.Covariance[0, 0]);
        if (deviation <= Narrow)
        {
            return [(part.Weight, part.Mean[0], deviation * deviation)];
        }

        double[] places = [.. Enumerable.Range(-PiecesEachSide, (2 * PiecesEachSide) + 1).Select(place => place * Spacing)];
        double[] heights = Array.ConvertAll(places, place => Math.Exp(-0.5 * place * place / (1 - (Piece * Piece))));
        double total = heights.Sum();
        return places.Select((place, index) => (part.Weight * heights[index] / total, part.Mean[0] + (place * deviation), Math.Pow(Piece * deviation, 2)));
    }

    /// <summary>The moments of a log-normal piece. A very wide one is narrowed, so that no Gaussian of them reaches far below zero.</summary>
    private static double[] Exponential((double Weight, double Mean, double Variance) piece, double end)
    {
        double variance = Math.Min(piece.Variance, Piece * Piece);
        double mean = Math.Exp(Math.Min(piece.Mean, end) + (variance / 2));
        return [piece.Weight, mean, mean * mean * double.ExpM1(variance)];
    }

    private static void Require(Structure structure, ImmutableVector row, long step)
    {
        if (row.Count != structure.Axes)
        {
            throw new GmrException($"step {step + 1}", $"the observation has {row.Count} values, but the structure describes {structure.Axes}");
        }

        foreach (double value in row.AsSpan())
        {
            if (double.IsInfinity(value))
            {
                throw new GmrException($"step {step + 1}", "the observation is infinite; NaN marks a missing one");
            }

            if (structure.IsLogarithmic && value <= 0)
            {
                throw new GmrException($"step {step + 1}", $"{Text.Number(value)} has no logarithm; a logarithmic scale needs values above zero");
            }
        }

        foreach (Part part in structure.Parts)
        {
            if (part is RegressorPart regressor && (step >= regressor.Values.Count || !double.IsNaN(row[0])))
            {
                regressor.RequireValue(step);
            }
        }
    }
}
