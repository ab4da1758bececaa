namespace Gmr.Functional.IO;

/// <summary>How much an event matters, in a measure that compares series of any unit.</summary>
internal static class Importance
{
    /// <summary>An outlier is over at once, while every other event lasts.</summary>
    private const double OutlierShare = 0.25;

    /// <summary>A change of slope counts as the move that it makes in so many steps.</summary>
    private const double SlopeSteps = 5;

    /// <summary>The event that matters most, if there is any, and how much.</summary>
    public static (SeriesEvent? Event, double Score) Greatest(Series series, IEnumerable<SeriesEvent> events)
    {
        double[] moves = [.. Enumerable.Range(0, series.Columns.Count).Select(column => UsualMove(series, column))];
        double Score(SeriesEvent found) =>
            found.Probability * found.Kind switch { EventKind.Outlier => OutlierShare, EventKind.Slope => SlopeSteps, _ => 1 }
            * found.Size.Zip(moves, (size, move) => move > 0 ? Math.Abs(size) / move : 0).Max();
        SeriesEvent? greatest = events.MaxBy(Score);
        return (greatest, greatest is null ? 0 : Score(greatest));
    }

    /// <summary>The median size of a change from one observation to the next, or the mean where most are none.</summary>
    private static double UsualMove(Series series, int column)
    {
        double[] values = [.. series.Observations.Select(observation => observation[column]).Where(double.IsFinite)];
        double[] moves = [.. values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before)).Order()];
        return moves.Length == 0 || moves[moves.Length / 2] == 0 ? moves.DefaultIfEmpty().Average() : moves[moves.Length / 2];
    }
}
