namespace Gmr.Functional.IO;

/// <summary>A table of many series, in which a column says whose each row is.</summary>
internal sealed class LongTable
{
    private readonly Table table;
    private readonly Layout layout;
    private readonly SeriesNames names;
    private bool hasLeftOutRow;

    public LongTable(Stream stream, TableInput input, bool isLive)
    {
        table = new(stream, input, isLive);
        layout = table.Source.Layout;
        names = new(input);
        Source = table.Source with { Options = input.Options with { DayFirst = input.Options.DayFirst ?? DayFirst() } };
    }

    public RowSource Source { get; }

    /// <summary>The name of the column that tells the series apart, or the names of several.</summary>
    public string IdName =>
        string.Join(", ", layout.Ids.Select(column => layout.Given(column).Length > 0 ? layout.Given(column) : "series"));

    /// <summary>Each row with the name of its series, once.</summary>
    public IEnumerable<(string Name, TextRow Row)> Rows() =>
        table.Rows().Where(row => row.Filled > 0 && !IsAside(row)).Select(row => (NameOf(row), row));

    public string NameOf(TextRow row) =>
        names.Of(layout.Ids is [int only] ? row[only] : Joined(row), row.Line);

    /// <summary>
    /// The series in order of first appearance, each as soon as it and those before it are complete. So when the rows come
    /// grouped, only one series is held.
    /// </summary>
    /// <param name="counts">How many rows each series had on an earlier reading.</param>
    public IEnumerable<SeriesGroup> Groups(Dictionary<string, int> counts)
    {
        Dictionary<string, SeriesGroup> open = [];
        Queue<SeriesGroup> waiting = [];
        foreach ((string name, TextRow row) in Rows())
        {
            if (!open.TryGetValue(name, out SeriesGroup? group))
            {
                open[name] = group = counts.ContainsKey(name) ? new(name, Source, []) : throw Changed();
                waiting.Enqueue(group);
            }

            group.Rows.Add(row);
            while (waiting.TryPeek(out SeriesGroup? first) && first.Rows.Count == counts[first.Name])
            {
                open.Remove(first.Name);
                counts.Remove(first.Name);
                yield return waiting.Dequeue();
            }
        }

        if (counts.Count > 0)
        {
            throw Changed();
        }
    }

    private string Joined(TextRow row) => string.Join(", ", layout.Ids.Select(column => row[column]));

    private GmrException Changed() => Source.Fault("changed while it was being read");

    private bool HasTime(TextRow row) => layout.Time.Length > 0 && row[layout.Time[0]].Any(char.IsDigit);

    /// <summary>A grand total, a footnote or a repeated header, which belongs to no series.</summary>
    private bool IsAside(TextRow row)
    {
        string id = row[layout.Ids[0]];
        if (HasTime(row) || (layout.Time.Length == 0 && id != layout.Given(layout.Ids[0])))
        {
            return false;
        }

        bool isAside = id.Length == 0 || row.Filled == 1 || Asides.NamesTotal(id) || id == layout.Given(layout.Ids[0]);
        if (isAside && !hasLeftOutRow)
        {
            hasLeftOutRow = true;
            Source.Tell(row.Line, $"left out {row.Shown}, and any other total or note that belongs to no series");
        }

        return isAside;
    }

    /// <summary>The order of day and month, which a short series could not settle by itself.</summary>
    private bool? DayFirst()
    {
        if (layout.Time.Length == 0 || layout.Body[0][layout.Time[0]] is not ([_, '/' or '-', ..] or [_, _, '/' or '-', ..]))
        {
            return null;
        }

        try
        {
            List<string> labels = [.. layout.Body.Where(HasTime).Select(layout.Label).Distinct()];
            return (new TimeStyles(table.Source, "", null).Find(labels, _ => 0) as DatedStyle)?.IsDayFirst;
        }
        catch (GmrException)
        {
            // Each series then settles it, or is refused, by itself.
            return null;
        }
    }
}
