namespace Gmr.Functional.Cli;

/// <summary>A series' events in plain words.</summary>
internal static class EventWords
{
    /// <summary>Up to this many are listed in order of time. A longer list begins with the largest.</summary>
    private const int InOrderOfTime = 10;

    private const int Shown = 30;

    public static void List(
        TextWriter text, IReadOnlyList<SeriesEvent> events, IReadOnlyList<EventKind> sought, IReadOnlyList<string> labels)
    {
        if (sought.Count == 0)
        {
            text.WriteLine("The model allows for no shifts or outliers that are rare enough to look for.");
            return;
        }

        string[] counts = [.. sought.Select(kind => Counted(kind, events.Count(each => each.Kind == kind)))];
        string found = counts.Length == 1 ? counts[0] : $"{string.Join(", ", counts[..^1])} and {counts[^1]}";
        bool isLong = events.Count > InOrderOfTime;
        text.WriteLine($"Found {found}{(isLong ? ", the largest first" : "")}{(events.Count == 0 ? "." : ":")}");
        foreach (SeriesEvent each in isLong ? events.OrderByDescending(each => each.Prominence).Take(Shown) : events)
        {
            text.WriteLine($"  {Words.Label(labels[each.Index])}: {Describe(each, labels)}");
        }

        Words.More(text, events.Count, Shown, "json");
        bool IsAtAnEnd(SeriesEvent each) =>
            each.Kind <= EventKind.Outlier && (each.Index == labels.Count - 1 || each.Index <= (each.Kind == EventKind.Shift ? 1 : 0));
        if (sought.Contains(EventKind.Shift) && sought.Contains(EventKind.Outlier) && events.Any(IsAtAnEnd))
        {
            text.WriteLine("  At either end of a series, a shift cannot be told from an outlier; only their rates decide.");
        }
    }

    private static string Counted(EventKind kind, int count)
    {
        (string noun, string of) = kind switch
        {
            EventKind.Shift => ("shift", ""),
            EventKind.Outlier => ("outlier", ""),
            EventKind.Slope => ("change", " of slope"),
            _ => ("change", " of noise"),
        };
        return (count == 0 ? $"no {noun}s" : Words.Count(count, noun)) + of;
    }

    private static string Describe(SeriesEvent found, IReadOnlyList<string> labels)
    {
        static string Size(double value) => Words.Number(value, Math.Abs(value));
        double percent = 100 * Math.Abs((found.Factor ?? 1) - 1);
        string share = found.Factor is null ? "" : $", or {Words.Number(percent, 10 * percent)}%";
        string aside = share.Length > 0 ? share + "," : "";
        string what = (found.Kind, found.Size) switch
        {
            (EventKind.Shift, [double size]) => $"the level {(size < 0 ? "fell" : "rose")} by {Size(Math.Abs(size))}{share}",
            (EventKind.Slope, [double size]) => $"the slope {(size < 0 ? "fell" : "rose")} by {Size(Math.Abs(size))}{aside} a step",
            (EventKind.Noise, _) => $"the noise became {Words.Number(found.Factor!.Value, 10 * found.Factor.Value)} times as large",
            (_, [double size]) => $"an outlier, {Size(Math.Abs(size))}{aside} too {(size < 0 ? "low" : "high")}",
            _ => (found.Kind == EventKind.Shift ? "a shift of " : "an outlier of ")
                + Words.Coordinates(found.Size.Count, column => Size(found.Size[column])),
        };
        string span = $"{Words.Label(labels[found.FirstIndex])} to {Words.Label(labels[found.LastIndex])}";
        string within = found.FirstIndex == found.LastIndex ? "" : $"; within {span}";
        return $"{(found.IsGradual ? "gradually, " : "")}{what} (probability {Words.Percent(found.Probability)}{within})";
    }
}
