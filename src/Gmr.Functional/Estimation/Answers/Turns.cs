using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>
/// A trend as a reader sees it, at the scale of the whole series. The model judges a move against the noise of one step, so
/// it takes a slow crash for drift, and in a smooth series it finds events that no picture would show. Here the smoothed
/// level is described by a few straight pieces: a cut that no event explains is a turn, and an event that earns no cut is minor.
/// </summary>
internal sealed class Turns(Structure structure, IReadOnlyList<SmoothedStep> steps)
{
    /// <summary>The share of the series' variance that a cut must explain, and that it must where the model has an event.</summary>
    private const double TurnShare = 0.03, EventShare = 0.008;

    /// <summary>So few lasting events are all worth reading, whatever their size.</summary>
    private const int Few = 3;

    /// <summary>The same of outliers. Of more, those within twice the deviation of the trend itself are minor.</summary>
    private const int FewOutliers = 10;

    /// <summary>A piece spans a fortieth of the series, within these bounds.</summary>
    private const int LeastShortest = 2, MostShortest = 5;

    /// <summary>A level is on a piece when it is within this share of the jump from it.</summary>
    private const double Arrived = 0.1;

    private readonly int coordinate = structure.OffsetOf(structure.Parts.First(part => part.IsTrend));

    /// <summary>From the model's events, in the series' own units, to those worth reading and the minor ones.</summary>
    public (SeriesEvent[] Major, SeriesEvent[] Minor) Sort(IReadOnlyList<SeriesEvent> events)
    {
        SeriesEvent[] lasting = [.. events.Where(found => found.Kind is EventKind.Shift or EventKind.Slope)];
        HashSet<int> marked = [.. lasting.Select(found => found.Index)];
        bool isFew = events.Count(found => found.Kind != EventKind.Outlier) <= Few;
        (Segments segments, Segment[] pieces) = Describe(structure.IsLogarithmic ? Math.Exp : value => value, marked, isFew);
        HashSet<int> cuts = [.. pieces.Select(piece => piece.First)];

        // Steady growth bends only in the series' own units.
        bool isStraight = structure.IsLogarithmic && Describe(value => value, marked, isFew).Pieces.Skip(1).All(piece => marked.Contains(piece.First));
        double deviation = Math.Sqrt(segments.Total / steps.Count);
        bool hasFewOutliers = events.Count(found => found.Kind == EventKind.Outlier) <= FewOutliers;
        bool Shows(SeriesEvent found) => found.Kind switch
        {
            EventKind.Outlier => hasFewOutliers || Math.Abs(found.Size[0]) > 2 * deviation,
            EventKind.Noise => isFew || Math.Abs(found.Size[0]) > deviation / 2,
            _ => isFew || cuts.Contains(found.Index),
        };
        List<SeriesEvent> major = [.. events.Where(Shows)];
        SeriesEvent[] minor = [.. events.Except(major)];
        foreach ((Segment before, Segment after) in Enumerable.Zip(pieces, pieces.Skip(1)))
        {
            SeriesEvent turn = Turn(before, after) with { Prominence = Math.Sqrt(segments.Gain(before, after)) };
            int own = major.FindIndex(found => lasting.Contains(found) && Math.Abs(found.Index - turn.Index) < MostShortest && cuts.Contains(found.Index));
            if (own >= 0)
            {
                major[own] = Fuller(major[own], turn, major);
            }
            else if (!isStraight && turn.Probability >= 0.95)
            {
                major.Add(turn);
            }
        }

        return ([.. major], minor);
    }

    /// <summary>A shift that was only the steepest step of a longer move gives way to the whole move, unless that has other events.</summary>
    private static SeriesEvent Fuller(SeriesEvent found, SeriesEvent turn, List<SeriesEvent> all)
    {
        bool isAlone = all.Count(other => other.Kind == EventKind.Shift && other.Index >= turn.FirstIndex && other.Index <= turn.LastIndex) == 1;
        bool isPart = found.Kind == EventKind.Shift && turn.Kind == EventKind.Shift && isAlone && turn.Size[0] / found.Size[0] > 1.5;
        return isPart ? turn : found with { Prominence = Math.Max(found.Prominence, turn.Prominence) };
    }

    private double Level(int step) => structure.IsLogarithmic ? Math.Exp(steps[step].Mean[coordinate]) : steps[step].Mean[coordinate];

    private (Segments Segments, Segment[] Pieces) Describe(Func<double, double> scale, HashSet<int> marked, bool isFew)
    {
        double Scatter(SmoothedStep step, int index)
        {
            double explained = (Frame.Reading(structure, index, part => !part.IsTrend && part is not AutoregressivePart) * step.Mean)[0];
            return scale(step.Observation[0] - explained) - scale(step.Mean[coordinate]);
        }

        Segments segments = new([.. steps.Select(step => scale(step.Mean[coordinate]))]);
        double total = segments.Total + (steps.Count * Math.Pow(Robust.Deviation(Robust.Present(steps.Select(Scatter))), 2));
        Dictionary<int, double> offers = marked.ToDictionary(step => step, _ => isFew ? -total : EventShare * total);
        return (segments, segments.Best(TurnShare * total, offers, Math.Clamp(steps.Count / 40, LeastShortest, MostShortest)));
    }

    /// <summary>A shift if the pieces miss each other by more than their slopes part them over the shorter, and else a change of slope.</summary>
    private SeriesEvent Turn(Segment before, Segment after)
    {
        int cut = after.First;
        int shorter = Math.Min(before.Length, after.Length);
        double bend = after.Slope - before.Slope;
        double jump = after.At(cut - 0.5) - before.At(cut - 0.5);

        // The move spans the steps at which the level has left one piece and not yet reached the other.
        int first = cut - Enumerable.Range(1, before.Length / 2).TakeWhile(back => (Level(cut - back) - before.At(cut - back)) / jump > Arrived).Count();
        int last = cut + Enumerable.Range(0, after.Length / 2).TakeWhile(on => (after.At(cut + on) - Level(cut + on)) / jump > Arrived).Count();
        double move = Level(last) - Level(first - 1);
        bool isShift = Math.Abs(jump) > Math.Abs(bend) * shorter / 2 && move * jump > 0;

        // The chance that it has this sign, given the doubt in the level at either end of it.
        double unit = structure.IsLogarithmic ? Level(cut) : 1;
        double doubt = unit * Math.Sqrt(2 * steps[cut].Covariance[coordinate, coordinate]);
        double effect = isShift ? Math.Abs(jump) : Math.Abs(bend) * shorter;
        (EventKind kind, double size) = isShift ? (EventKind.Shift, move) : (EventKind.Slope, bend);
        double? factor = isShift ? Level(last) / Level(first - 1) : 1 + (bend / unit);
        int blur = isShift ? 0 : shorter / 10;
        return new(kind, new(cut, Math.Min(first, cut - blur), Math.Max(last, cut + blur), doubt > 0 ? Normal.CDF(0, doubt, effect) : 1), size)
        {
            IsGradual = true,
            Factor = structure.IsLogarithmic && factor > 0 ? factor : null,
        };
    }
}
