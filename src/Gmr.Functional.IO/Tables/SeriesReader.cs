using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>The steps of one series: all at once, or row by row in constant memory if its first rows are in order.</summary>
internal sealed class SeriesReader(RowSource source, IEnumerable<TextRow> lines)
{
    private const long MostValues = 1L << 27;

    private readonly RowReader reader = new(source);
    private Timeline? timeline;

    /// <summary>For the command, whose flags its notices name.</summary>
    public SeriesReader(Stream stream, string name, SeriesOptions options, Action<string> say, bool isLive)
        : this(new(stream, TableInput.OfCommand(name, options, say), isLive))
    {
    }

    public SeriesReader(Table table)
        : this(table.Source, table.Rows())
    {
    }

    public RowSource Source => source;

    public string Name => source.Name;

    public IReadOnlyList<string> Columns => source.Layout.ObservedNames;

    /// <summary>Whether the labels come from the file, rather than from counting its rows.</summary>
    public bool HasLabels => source.Layout.Time.Length > 0;

    /// <summary>Whether each row's <see cref="SeriesRow.Time"/> was read.</summary>
    public bool HasTimes => reader.Style is not null;

    public bool HasDates => reader.Style?.IsDated == true;

    /// <summary>Null until two times have been read.</summary>
    public Spacing? Spacing => timeline?.Spacing;

    /// <summary>How many of the last labels a checkpoint needs, for the next file to be read in the same style and calendar.</summary>
    public int LabelsKept => Spacing?.LabelsNeeded ?? Spacing.FewestLabels;

    /// <summary>The steps, once, as their rows arrive.</summary>
    public IEnumerable<SeriesRow> Rows()
    {
        if (reader.Style is null)
        {
            return Parsed();
        }

        List<Instant> times = reader.SampleTimes();
        if (!Ordering.Rises(times, hoursMayRepeat: !source.Options.Irregular) || (reader.Style.IsClock && source.IsWhole))
        {
            return Whole();
        }

        return Steps(reader.Style.IsClock ? Ordering.PastMidnight(Parsed()) : Parsed(), times);
    }

    /// <summary>The steps, once, with every row read first so that they can be sorted.</summary>
    public IEnumerable<SeriesRow> Whole()
    {
        if (reader.Style is null)
        {
            return Parsed();
        }

        List<SeriesRow> rows = Ordering.Arrange(Collect(Parsed()), reader.Style, source);
        return Steps(rows, rows.ConvertAll(row => row.Time));
    }

    public List<SeriesRow> Collect(IEnumerable<SeriesRow> rows)
    {
        const int Most = SeriesFile.MostSteps;
        List<SeriesRow> all = [];
        foreach (SeriesRow row in rows)
        {
            all.Add(all.Count < Most && (long)all.Count * row.Observation.Count < MostValues
                ? row
                : throw source.Fault(row.Line, $"is past the limit of {Most} steps or {MostValues} values for a series held in memory"));
        }

        return all;
    }

    /// <summary>The steps that one more row makes, for a caller who hands the rows over one at a time.</summary>
    public List<SeriesRow> Take(TextRow line)
    {
        List<SeriesRow> steps = [];
        SeriesRow? row = reader.Read(line);
        if (row is not null && reader.Style is not null)
        {
            (timeline ?? Start(reader.SampleTimes())).Add(row, steps);
        }
        else if (row is not null)
        {
            steps.Add(row);
        }

        return steps;
    }

    public string LabelAfter(SeriesRow last, int ahead)
    {
        string counted = HasLabels ? $"+{ahead}" : (reader.Count + ahead).ToString(CultureInfo.InvariantCulture);
        return TimeAfter(last, ahead) is Instant time ? reader.Style!.Format(time, last.Label) : counted;
    }

    public Instant? TimeAfter(SeriesRow last, int ahead) => Spacing?.After(last.Time, ahead);

    private Timeline Start(List<Instant> times)
    {
        List<SeriesRow> earlier = reader.Earlier();
        times.InsertRange(0, earlier.ConvertAll(row => row.Time));
        return timeline = new(reader.Style!, times, earlier.LastOrDefault(), source);
    }

    private IEnumerable<SeriesRow> Steps(IEnumerable<SeriesRow> rows, List<Instant> times)
    {
        Timeline calendar = Start(times);
        List<SeriesRow> steps = [];
        foreach (SeriesRow row in rows)
        {
            calendar.Add(row, steps);
            foreach (SeriesRow step in steps)
            {
                yield return step;
            }

            steps.Clear();
        }

        calendar.Finish();
    }

    private IEnumerable<SeriesRow> Parsed()
    {
        // Blank lines wait for a row after them, since those that end a file mean nothing.
        long firstBlank = 0;
        long blanks = 0;
        foreach (TextRow line in lines)
        {
            if (HasLabels && line.Filled == 0)
            {
                continue;
            }

            if (line.Cells.Length == 0)
            {
                firstBlank = blanks++ == 0 ? line.Line : firstBlank;
                continue;
            }

            for (long blank = 0; blank < blanks && AreBlanksMissing(firstBlank); blank++)
            {
                yield return reader.Read(new(firstBlank + blank, []))!;
            }

            blanks = 0;
            if (reader.Read(line) is SeriesRow row)
            {
                yield return row;
            }
        }
    }

    private bool AreBlanksMissing(long line)
    {
        if (source.Options.BlankLinesAreMissing is null && source.Layout.IsSingleColumn)
        {
            FormattableString hint = $"say {Setting.BlankLinesAreMissing(true)} or {Setting.BlankLinesAreMissing(false)}";
            throw source.Fault(line, "a blank line in a single column could be a missing value or nothing", hint);
        }

        return source.Options.BlankLinesAreMissing == true;
    }
}
