using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>How a time column is written: as numbers, or as dates in one order of day and month.</summary>
internal sealed class TimeStyle
{
    private readonly DateStyle[]? family;
    private readonly char mark;
    private DateStyle? current;

    private TimeStyle(DateStyle[]? family, char mark) => (this.family, this.mark) = (family, mark);

    public bool IsDated => family is not null;

    /// <summary>The style that reads the labels, or null if they are only text.</summary>
    public static TimeStyle? Find(List<string> labels, List<TextRow> rows, string name, SeriesOptions options, char? mark, Action<string> notify)
    {
        if (labels.TrueForAll(Numbers.IsNumber))
        {
            DateStyle? compact = labels[0].Length is >= 6 and <= 8
                ? Array.Find(DateStyle.Compact, style => labels.TrueForAll(label => style.Parse(label)?.Year is >= 1500 and < 2500))
                : null;
            return compact is not null ? new([compact], '.')
                : new(null, mark ?? (labels.TrueForAll(label => Numbers.Parse(label, '.') is not null) ? '.' : ','));
        }

        TimeStyle[] dated = options.DayFirst is bool dayFirst ? [new(dayFirst ? DateStyle.DayFirst : DateStyle.MonthFirst, '.')]
            : [new(DateStyle.DayFirst, '.'), new(DateStyle.MonthFirst, '.')];
        TimeStyle[] fitting = Array.FindAll(dated, style => labels.TrueForAll(label => style.Parse(label) is not null));
        if (fitting.Length > 0)
        {
            return fitting.Length == 1 || options.RowsAsSteps ? fitting[0] : Settle(fitting[0], fitting[1], labels, name, notify);
        }

        // A few that cannot be read are a mistyped date or a row of totals, unless they are plainly names.
        List<string> opening = labels.GetRange(0, Math.Min(labels.Count, 50));
        TimeStyle best = dated.Append(new TimeStyle(null, mark ?? '.')).MaxBy(style => opening.Count(label => style.Parse(label) is not null))!;
        if (options.RowsAsSteps || 2 * opening.Count(label => best.Parse(label) is not null) <= opening.Count)
        {
            if (!options.RowsAsSteps && labels.Count > 1 && opening.TrueForAll(label => label.Any(char.IsAsciiDigit)))
            {
                notify($"{name}: times such as {Quoted.Text(labels[^1])} are not understood, so the rows were taken in the file's order, and no gap was looked for");
            }

            return null;
        }

        int odd = labels.FindIndex(label => best.Parse(label) is null);
        if (odd == labels.Count - 1 || labels[odd] is "" or [>= '0' and <= '9', ..] || Numbers.IsMissing(labels[odd]))
        {
            throw Unreadable(name, rows[odd].Line, labels[odd]);
        }

        notify($"{name}, line {rows[odd].Line}: {Quoted.Text(labels[odd])} is not a time, so each row was taken as the next step");
        return null;
    }

    public static GmrException Unreadable(string name, long line, string label) =>
        new($"{name}, line {line}", $"{Quoted.Text(label)} is not a time like the others; mend or remove the row" + (label.Any(char.IsLetter) && !label.Any(char.IsDigit) ? "" : ", or say --rows-as-steps"));

    public Instant? Parse(string label)
    {
        if (family is null)
        {
            return Numbers.Parse(label, mark) is double number ? new(number, default) : null;
        }

        DateTimeOffset? date = current?.Parse(label);
        if (date is null && label.Any(char.IsAsciiDigit) && Array.Find(family, DateStyle.Reads(label)) is DateStyle other)
        {
            date = (current = other).Parse(label);
        }

        return date is null ? null : new(0, date.Value);
    }

    /// <summary>A time written as a neighbouring label is.</summary>
    public string Format(Instant time, string like)
    {
        if (family is null)
        {
            int decimals = like.IndexOf(mark) is int at and >= 0 ? Math.Min(like.Length - at - 1, 15) : 0;
            string text = time.Number.ToString("G12", CultureInfo.InvariantCulture);
            return (text.Contains('E') || (text.Length > 11 && decimals > 0) ? time.Number.ToString($"F{decimals}", CultureInfo.InvariantCulture) : text).Replace('.', mark);
        }

        DateStyle style = current?.Parse(like) is not null ? current : Array.Find(family, DateStyle.Reads(like))!;
        return style.Parse(style.Format(time.Date)) is DateTimeOffset back && back.TimeOfDay == time.Date.TimeOfDay
            ? style.Format(time.Date)
            : time.Date.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
    }

    /// <summary>Every label reads both ways, as 01/02/2024 does. The order that makes the steps even is the one meant.</summary>
    private static TimeStyle Settle(TimeStyle dayFirst, TimeStyle monthFirst, List<string> labels, string name, Action<string> notify)
    {
        string? differing = labels.Find(label => dayFirst.Parse(label) != monthFirst.Parse(label));
        if (differing is null)
        {
            return dayFirst;
        }

        double Skipped(TimeStyle style) => Spacing.Skipped([.. labels.Select(label => style.Parse(label)!.Value)], isDated: true);
        (double byDay, double byMonth) = (Skipped(dayFirst), Skipped(monthFirst));
        if (byDay == 0 && byMonth == 0)
        {
            // One reading is of months and the other of the first days of January, and months are far commoner.
            bool isDayFirst = labels.TrueForAll(label => dayFirst.Parse(label)!.Value.Date.Day == dayFirst.Parse(labels[0])!.Value.Date.Day);
            notify($"{name}: {Quoted.Text(differing)} was read {(isDayFirst ? "day" : "month")} first; --dates {(isDayFirst ? "mdy" : "dmy")} says otherwise");
            return isDayFirst ? dayFirst : monthFirst;
        }

        return byDay == 0 || (byDay < labels.Count && byMonth > labels.Count) ? dayFirst
            : byMonth == 0 || (byMonth < labels.Count && byDay > labels.Count) ? monthFirst
            : throw new GmrException(name, $"in {Quoted.Text(differing)} the day or the month could come first; say --dates dmy or --dates mdy");
    }
}
