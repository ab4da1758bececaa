using Gmr.Functional.Plots;

namespace Gmr.Functional.Cli;

/// <summary>A series' events in plain words.</summary>
internal static class EventWords
{
    /// <summary>Up to this many are listed in order of time. A longer list begins with the largest.</summary>
    private const int InOrderOfTime = 10;

    /// <summary>Of each kind, so that no number of outliers crowds out a shift.</summary>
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
        SeriesEvent[] listed = [.. isLong ? EventList.Largest(events, Shown) : events];
        foreach (SeriesEvent each in listed)
        {
            text.WriteLine($"  {When(each, labels)}: {Describe(each, labels)}");
        }

        Words.More(text, events.Count, listed.Length, "json");
        bool IsAtAnEnd(SeriesEvent each) =>
            each.Kind <= EventKind.Outlier && (each.Index == labels.Count - 1 || each.Index <= (each.Kind == EventKind.Shift ? 1 : 0));
        if (sought.Contains(EventKind.Shift) && sought.Contains(EventKind.Outlier) && events.Any(IsAtAnEnd))
        {
            text.WriteLine("  At either end of a series, a shift cannot be told from an outlier; only their rates decide.");
        }
    }

    /// <summary>Only those that no event has told of.</summary>
    public static void Turns(TextWriter text, IReadOnlyList<Turn> turns, IReadOnlyList<string> labels)
    {
        string[] lines =
        [
            .. turns.Where(turn => !turn.IsAtEvent)
                .Select(turn => $"  {Words.Label(labels[turn.Index])}: {Move(turn.Kind, turn.Size, turn.Factor)}"),
        ];
        if (lines.Length > 0)
        {
            text.WriteLine("\nThe trend's turns, as a description and not as findings, since drift alone makes such turns:");
            text.WriteLine(string.Join('\n', lines));
        }
    }

    public static string When(SeriesEvent found, IReadOnlyList<string> labels) => EventList.When(found, step => Words.Label(labels[step]));

    private static string Counted(EventKind kind, int count)
    {
        (string noun, string of) = kind switch
        {
            EventKind.Shift => ("shift", ""),
            EventKind.Outlier => ("outlier", ""),
            EventKind.Episode => ("episode", ""),
            EventKind.Slope => ("change", " of slope"),
            _ => ("change", " of noise"),
        };
        return (count == 0 ? $"no {noun}s" : Words.Count(count, noun)) + of;
    }

    private static string Size(double value) => Words.Number(value, Math.Abs(value));

    /// <summary>How far, and as a percentage too if there is a factor.</summary>
    private static string Amount(double size, double? factor, string closing = "") =>
        Size(Math.Abs(size)) + (factor is null ? "" : $", or {Words.Ratio(100 * Math.Abs(factor.Value - 1))}%{closing}");

    private static string Move(EventKind kind, double size, double? factor)
    {
        string moved = size < 0 ? "fell" : "rose";
        return kind switch
        {
            EventKind.Shift => $"the level {moved} by {Amount(size, factor)}",
            EventKind.Slope => $"the slope {moved} by {Amount(size, factor, ",")} a step",
            EventKind.Noise => $"the noise {moved} by {Size(Math.Abs(size))}, and became {Words.Ratio(factor!.Value)} times as large",
            EventKind.Episode => $"an episode, {Amount(size, factor, ",")} {(size < 0 ? "below" : "above")} the level",
            _ => $"an outlier, {Amount(size, factor, ",")} too {(size < 0 ? "low" : "high")}",
        };
    }

    private static string Describe(SeriesEvent found, IReadOnlyList<string> labels)
    {
        string noun = found.Kind switch
        {
            EventKind.Shift => "a shift",
            EventKind.Slope => "a change of slope",
            EventKind.Episode => "an episode",
            _ => "an outlier",
        };
        string what = found.Size.Count == 1
            ? Move(found.Kind, found.Size[0], found.Factor)
            : $"{noun} of {Words.Coordinates(found.Size.Count, column => Size(found.Size[column]))}";
        string span = $"{Words.Label(labels[found.FirstIndex])} to {Words.Label(labels[found.LastIndex])}";
        string within = found.FirstIndex == found.LastIndex ? "" : $"; {(found.Kind == EventKind.Episode ? "began " : "")}within {span}";
        return $"{what} (probability {Words.Percent(found.Probability)}{within})";
    }
}
