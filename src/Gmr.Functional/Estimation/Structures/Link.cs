using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Between a series' own units and the scale on which its parts add up. That is ln(y − low), or with an upper bound
/// ln((y − low) / (high − y)); or else the units themselves, cut off at the bounds.
/// </summary>
/// <param name="Low">−∞ for none.</param>
/// <param name="High">+∞ for none.</param>
/// <param name="IsLogarithmic">Whether it is one of the first two.</param>
internal sealed record Link(double Low, double High, bool IsLogarithmic)
{
    /// <summary>Up to this deviation, a log-normal law is a Gaussian to about a hundredth of its deviation.</summary>
    private const double Narrow = 0.005;

    /// <summary>A wider component is cut into pieces of this share of its deviation, spaced a little wider than that.</summary>
    private const double Fine = 0.3, Spacing = 0.4;

    private const int PiecesEachSide = 10;
    private const int MostComponents = 8;

    /// <summary>The upper tail ends at so many times the distance from the median to the 97.5% point.</summary>
    private const double TailEnd = 3;

    /// <summary>No piece comes within so many of its deviations of a bound.</summary>
    private const double Clearance = 4;

    /// <summary>A mean count below the exponential of minus this is as good as none.</summary>
    private const double Nil = 10;

    public static Link None { get; } = new(double.NegativeInfinity, double.PositiveInfinity, IsLogarithmic: false);

    /// <summary>From a logarithm to a factor.</summary>
    public static Link Factor { get; } = new(0, double.PositiveInfinity, IsLogarithmic: true);

    /// <summary>
    /// The highest value that the exponential is known to describe. Above both this and a law's median, the link goes on along its
    /// tangent: that the parts multiply was learnt within the series, and says little of ten times its range.
    /// </summary>
    public double Highest { get; init; } = double.PositiveInfinity;

    public bool IsIdentity => !IsLogarithmic && double.IsInfinity(Low) && double.IsInfinity(High);

    public double ToScale(double value) => IsLogarithmic ? Math.Log(value - Low) - LogRoom(value) : value;

    /// <summary>The logarithm of the slope of <see cref="ToScale"/>.</summary>
    public double LogSlope(double value) => IsLogarithmic ? LogRoom(Low) - Math.Log(value - Low) - LogRoom(value) : 0;

    public double ToOwn(double scaled) => this switch
    {
        { IsLogarithmic: false } => Math.Clamp(scaled, Low, High),
        { High: double.PositiveInfinity } => Low + Math.Exp(scaled),
        _ => Low + ((High - Low) / (1 + Math.Exp(-scaled))),
    };

    /// <summary>A mixture that stands for the law in the series' own units.</summary>
    /// <exception cref="GmrException">The law has more than one coordinate, or its exponential overflows.</exception>
    public Mixture ToOwn(Mixture law)
    {
        if (IsIdentity)
        {
            return law;
        }

        if (law.Dimension != 1)
        {
            throw new GmrException("law", $"has {law.Dimension} coordinates, but a logarithmic or bounded scale is for one value");
        }

        return OfRecords(InPieces(law).Select(Mapped));
    }

    /// <summary>
    /// The law of the logarithm of a mean count, with the farthest upper tail drawn in, or one rare event would swamp the mean.
    /// </summary>
    public Mixture DrawnIn(Mixture law)
    {
        static double[] Joined(IEnumerable<Piece> near)
        {
            double weight = near.Sum(piece => piece.Weight);
            double mean = near.Sum(piece => piece.Weight * piece.Mean) / weight;
            return [weight, mean,
                near.Sum(piece => piece.Weight * (Math.Pow(piece.Deviation, 2) + Math.Pow(piece.Mean - mean, 2))) / weight];
        }

        IEnumerable<Piece> pieces =
            InPieces(law).Where(piece => piece.Weight > 0).Select(piece => piece with { Mean = Math.Max(piece.Mean, -Nil) });
        return OfRecords(pieces.GroupBy(piece => Math.Round(piece.Mean / (2 * Fine))).Select(Joined));
    }

    /// <summary>
    /// A law in the series' own units with fewer Gaussians, none of which reaches over a bound or lies beyond the end of the tail.
    /// Its point masses stay.
    /// </summary>
    public Mixture Summarised(Mixture law, int most)
    {
        ILookup<bool, Component> byKind = law.Components.ToLookup(part => part.Covariance[0, 0] > 0);
        IEnumerable<double[]> masses =
            byKind[false].GroupBy(part => part.Mean[0]).Select(same => (double[])[same.Sum(part => part.Weight), same.Key, 0]);
        Mixture? spread = byKind[true].Any() ? Mixture.Create(byKind[true]).Summarised(most) : null;
        ImmutableVector middle = spread?.Quantiles([0.5, 0.975]) ?? [0, 0];
        double end = IsLogarithmic ? middle[0] + (TailEnd * (middle[1] - middle[0])) : double.PositiveInfinity;
        double[] Kept(Component part) => part.Mean[0] <= end
            ? Within(part.Weight, part.Mean[0], part.Covariance[0, 0])
            : Within(part.Weight, end, Math.Min(part.Covariance[0, 0], Math.Pow(Fine * (end - middle[0]), 2)));
        return OfRecords((spread?.Components ?? []).Select(Kept).Concat(masses));
    }

    private static Mixture OfRecords(IEnumerable<double[]> each)
    {
        double[] records = [.. each.SelectMany(record => record)];
        return Moments.AreFinite(records)
            ? new(new Packed(records.Length / 3, 1, records))
            : throw new GmrException("law", "its exponential overflows");
    }

    private static IEnumerable<Piece> Cut(Piece whole)
    {
        double[] places = [.. Enumerable.Range(-PiecesEachSide, (2 * PiecesEachSide) + 1).Select(place => place * Spacing)];
        double[] heights = Array.ConvertAll(places, place => Math.Exp(-0.5 * place * place / (1 - (Fine * Fine))));
        double total = heights.Sum();
        return places.Select((place, index) =>
            new Piece(whole.Weight * heights[index] / total, whole.Mean + (place * whole.Deviation), Fine * whole.Deviation));
    }

    private double LogRoom(double value) => double.IsFinite(High) ? Math.Log(High - value) : 0;

    /// <summary>Pieces on which the link is nearly straight, with the upper tail drawn in.</summary>
    private IEnumerable<Piece> InPieces(Mixture law)
    {
        Mixture few = law.Summarised(MostComponents);
        bool IsStraight(Piece whole) =>
            IsLogarithmic ? whole.Deviation <= Narrow : Math.Min(whole.Mean - Low, High - whole.Mean) >= Clearance * whole.Deviation;
        IEnumerable<Piece> pieces = few.Components.Select(part => new Piece(part.Weight, part.Mean[0], Math.Sqrt(part.Covariance[0, 0])))
            .SelectMany(whole => IsStraight(whole) ? [whole] : Cut(whole))
            .Select(piece => IsLogarithmic ? piece with { Deviation = Math.Min(piece.Deviation, Fine) } : piece);
        if (!IsLogarithmic || double.IsFinite(High))
        {
            return pieces;
        }

        ImmutableVector middle = few.Quantiles([0.5, 0.975]);
        double pivot = Math.Max(middle[0], ToScale(Highest));
        double Bent(double scaled) => scaled <= pivot ? scaled : pivot + Math.Log(1 + scaled - pivot);
        double end = Bent(middle[1]) + Math.Log(TailEnd - ((TailEnd - 1) * Math.Exp(middle[0] - Bent(middle[1]))));
        return pieces.Select(piece =>
            new Piece(piece.Weight, Math.Min(Bent(piece.Mean), end), piece.Deviation / (1 + Math.Max(0, piece.Mean - pivot))));
    }

    private double[] Mapped(Piece piece)
    {
        (double mean, double variance) = ThreePoints.MomentsOf(ToOwn, piece.Mean, piece.Deviation);
        return Within(piece.Weight, mean, variance);
    }

    private double[] Within(double weight, double mean, double variance)
    {
        // A rival on a plain scale may have put some of the law beyond a bound that only the logarithm has.
        double room = Math.Min(mean - Low, High - mean) / Clearance;
        return [weight, mean, room < 0 ? variance : Math.Min(variance, room * room)];
    }

    private readonly record struct Piece(double Weight, double Mean, double Deviation);
}
