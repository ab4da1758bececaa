namespace Gmr.Functional.Plots;

/// <summary>How events are ordered and dated, in a report and in the command's text alike.</summary>
internal static class EventList
{
    /// <summary>The largest first, with at most so many of each kind.</summary>
    public static IEnumerable<SeriesEvent> Largest(IEnumerable<SeriesEvent> events, int most)
    {
        static double Extent(SeriesEvent found) => found.Size.Max(Math.Abs);
        return events.GroupBy(found => found.Kind).SelectMany(kind => kind.OrderByDescending(Extent).Take(most)).OrderByDescending(Extent);
    }

    public static string When(SeriesEvent found, Func<int, string> label) => label(found.Index) + found switch
    {
        { Kind: EventKind.Episode, EndIndex: null } => ", not yet over",
        { EndIndex: int last } when last > found.Index => $" to {label(last)}",
        _ => "",
    };
}
