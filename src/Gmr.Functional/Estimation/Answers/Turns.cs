namespace Gmr.Functional;

/// <summary>
/// The smoothed trend, with its episodes, as a few straight pieces: penalised least squares, in which each cut and each slope
/// must raise R² by <see cref="Share"/>. That is a size of effect and no test, so a longer series has no more turns.
/// </summary>
internal sealed class Turns(Structure structure, IReadOnlyList<SmoothedStep> steps, IReadOnlyList<SeriesEvent> events, double[] held)
{
    /// <summary>Of the variance of the series, less its seasons and regressors.</summary>
    private const double Share = 0.025;

    /// <summary>A cut chooses a date and a level. At an event the date is given, so it pays for one of the two.</summary>
    private const double PriceAtEvent = 0.5;

    /// <summary>A piece spans that share of the steps too, within these bounds, so that a spike is no piece.</summary>
    private const int LeastShortest = 2, MostShortest = 5;

    /// <summary>Steady growth is straight on one scale and bent on another, so the scale that needs fewer pieces is taken.</summary>
    public Turn[] Find()
    {
        double[] levels = Read(part => part.IsTrend || part.IsEpisode);
        double[] explained = Read(part => !part.IsTrend && !part.IsEpisode && part is not AutoregressivePart);
        double[] adjusted = [.. steps.Select((step, index) => OnTheScale(step.Observation[0]) - explained[index])];
        double[] ownLevels = [.. levels.Select((level, step) => double.IsNaN(held[step]) ? InOwnUnits(level) : held[step])];
        Turn[] own = Between(Pieces(ownLevels, Array.ConvertAll(adjusted, InOwnUnits)), value => value);
        bool isOwnAlone = ownLevels.SequenceEqual(levels) || !Array.TrueForAll(held, double.IsNaN);
        Turn[] modelled = isOwnAlone ? own : Between(Pieces(levels, adjusted), InOwnUnits);
        return modelled.Length < own.Length ? modelled : own;
    }

    private static int[] CutsOffered(SeriesEvent found) => found switch
    {
        { EndIndex: int last } => [found.Index, last + 1],
        { Kind: EventKind.Outlier or EventKind.Noise } => [],
        _ => [found.Index],
    };

    private static bool Covers(SeriesEvent found, int cut) =>
        CutsOffered(found) is [.., int last] && cut >= found.FirstIndex && cut <= Math.Max(found.LastIndex, last);

    private double InOwnUnits(double value) => structure.Link.ToOwn(value);

    private double OnTheScale(double observed) => structure.IsCounted ? structure.RoughLink.ToScale(observed) : observed;

    private double[] Read(Func<Part, bool> chosen) =>
        [.. steps.Select((step, index) => (Frame.Reading(structure, index, chosen) * step.Mean)[0])];

    private Segment[] Pieces(double[] curve, double[] data)
    {
        Segments segments = new(curve);
        double scatter = Robust.Deviation(Robust.Present(data.Select((value, index) => value - curve[index])));
        double price = Share * (segments.Total + (curve.Length * scatter * scatter));
        Dictionary<int, double> offers = events.SelectMany(CutsOffered).Distinct().ToDictionary(cut => cut, _ => PriceAtEvent * price);
        return segments.Best(price, offers, Math.Clamp((int)(Share * curve.Length), LeastShortest, MostShortest));
    }

    private Turn[] Between(Segment[] pieces, Func<double, double> toOwnUnits) =>
        [.. pieces.Skip(1).Select((after, index) => Between(pieces[index], after, toOwnUnits))];

    /// <summary>A shift if the pieces miss each other by more than their slopes part them over half the shorter.</summary>
    private Turn Between(Segment before, Segment after, Func<double, double> toOwnUnits)
    {
        int cut = after.First;
        double level = before.At(cut - 0.5);
        double jump = after.At(cut - 0.5) - level;
        double bend = after.Slope - before.Slope;
        bool isShift = Math.Abs(jump) > Math.Abs(bend) * Math.Min(before.Length, after.Length) / 2;
        (double from, double to) = (toOwnUnits(level), toOwnUnits(level + (isShift ? jump : bend)));
        return new(isShift ? EventKind.Shift : EventKind.Slope, cut, to - from)
        {
            Factor = structure.Link.IsLogarithmic && from > 0 && to > 0 ? to / from : null,
            IsAtEvent = events.Any(found => Covers(found, cut)),
        };
    }
}
