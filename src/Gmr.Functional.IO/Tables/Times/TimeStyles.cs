namespace Gmr.Functional.IO;

/// <summary>Finds the style of a time column. Where several read every label, the one that skips the fewest steps is meant.</summary>
/// <remarks>The name of the column may say that it counts weeks, and the decimal mark is that of the values.</remarks>
internal sealed class TimeStyles(TableInput input, string column, char? mark)
{
    private const int LabelsJudged = 50;

    /// <summary>Whether a cell is a date or a period of any style.</summary>
    public static bool IsDate(string cell) =>
        cell.Length is >= 4 and <= 48 && cell.Any(char.IsDigit) && !cell.All(char.IsDigit)
        && (Dated(null, null).Exists(style => style.Reads(cell)) || Period.Read(cell) is not null
            || (LanguageOf([cell]) is MonthNames language && Dated(true, language)[0].Reads(cell)));

    public static GmrException Unreadable(TableInput input, long line, string label) =>
        input.Fault(line, $"{Quoted.Text(label)} is not a time like the others; mend or remove the row");

    /// <summary>The style that reads the labels, given in the order of the file, or null if they are only text.</summary>
    public TimeStyle? Find(List<string> labels, Func<int, long> lineOf)
    {
        if (labels.TrueForAll(Numbers.IsNumber))
        {
            return Numeric(labels);
        }

        // 2004-05 is a month unless the labels after it span two years too.
        if (Periods(labels, null) is TimeStyle periods
            && (labels.Exists(label => label != labels[0]) || !Dated(true, null)[0].Reads(labels[0])))
        {
            return periods;
        }

        if (TimeWords.RoleOf(column) == TimeRole.Week && Periods(labels, Division.Week) is TimeStyle weeks)
        {
            return weeks;
        }

        List<TimeStyle> dated = Dated(input.Options.DayFirst, null);
        List<TimeStyle> fitting = dated.FindAll(style => labels.TrueForAll(style.Reads));
        if (fitting.Count == 0 && LanguageOf(labels) is MonthNames language)
        {
            dated = [.. Dated(true, language), .. dated];
            fitting = dated.FindAll(style => labels.TrueForAll(style.Reads));
        }

        if (fitting.Count == 0)
        {
            // Parts beyond 12 are weeks, unless it is one mistyped month.
            bool areWeeks = labels.Distinct().Count(label => Period.Read(label, Division.Week)?.Part > 12) > 1;
            return (areWeeks ? Periods(labels, Division.Week) : null) ?? Doubt(labels, lineOf, dated);
        }

        return fitting.Count == 1 || input.Options.RowsAsSteps ? fitting[0] : Settle(fitting[0], fitting[1], labels);
    }

    private static List<TimeStyle> Dated(bool? dayFirst, MonthNames? language) => dayFirst is null
        ? [new DatedStyle(DateStyle.DayFirst, language), new DatedStyle(DateStyle.MonthFirst, language)]
        : [new DatedStyle(dayFirst.Value ? DateStyle.DayFirst : DateStyle.MonthFirst, language)];

    /// <summary>The language that reads the most of the labels' words, if any reads one.</summary>
    private static MonthNames? LanguageOf(List<string> labels)
    {
        string[] words = [.. labels.Select(DatedStyle.MonthWord).OfType<string>().Distinct()];
        int Known(MonthNames language) => words.Count(word => language.Month(word) > 0);
        return words.Length == 0 ? null : MonthNames.All.Where(language => Known(language) > 0).MaxBy(Known);
    }

    private static double Skipped(TimeStyle style, List<string> labels, bool sorts = true)
    {
        List<Instant> times = labels.ConvertAll(label => style.Parse(label)!.Value);
        if (sorts)
        {
            times = [.. times.Distinct()];
            times.Sort(Instant.Order);
        }

        return Spacing.Skipped(times, style);
    }

    /// <summary>The first of those that skip least. Most files skip nothing in the first style, and then no other is made.</summary>
    private static TimeStyle? Evenest(IEnumerable<TimeStyle?> styles, List<string> labels)
    {
        TimeStyle? best = null;
        double least = 0;
        foreach (TimeStyle style in styles.OfType<TimeStyle>().Where(style => labels.TrueForAll(style.Reads)))
        {
            double skipped = Skipped(style, labels);
            if (best is null || skipped < least)
            {
                best = style;
                least = skipped;
            }

            if (least == 0)
            {
                break;
            }
        }

        return best;
    }

    private TimeStyle Numeric(List<string> labels)
    {
        NumberStyle plain = new(mark ?? '.');
        plain = labels.TrueForAll(plain.Reads) ? plain : new(mark == ',' ? '.' : ',');
        return labels[0].Length is < 5 or > 14 ? plain : Evenest(Compact(labels, plain), labels) ?? plain;
    }

    /// <summary>The readings of digits alone as dates, the likeliest first. Seconds since 1970 and serial days must not pass.</summary>
    private IEnumerable<TimeStyle?> Compact(List<string> labels, NumberStyle plain)
    {
        TimeRole? role = TimeWords.RoleOf(column);
        int length = labels[0].Length;
        (int earliest, int latest) = length > 8 || length == 7 ? (1900, 2100) : (1500, 2500);
        bool IsNear(int? year) => year >= earliest && year < latest;
        bool IsPlausible(TimeStyle style) => labels.TrueForAll(label => IsNear(style.Parse(label)?.Date.Year));
        TimeStyle? Counting(Division division) =>
            labels.TrueForAll(label => IsNear(Period.Read(label, division)?.Year)) ? Periods(labels, division) : null;

        if (role == TimeRole.Week || role == TimeRole.Quarter)
        {
            yield return Counting(role == TimeRole.Week ? Division.Week : Division.Quarter);
        }

        foreach (DateStyle format in DateStyle.Compact)
        {
            DatedStyle style = new([format]);
            bool isTried = Math.Abs(format.Length - length) <= 1 && (format.HasCentury || role is not (null or TimeRole.Other));
            yield return isTried && IsPlausible(style) ? style : null;
        }

        // Years with decimals, and the serial days of a spreadsheet, are numbers if that serves as well.
        bool isDoubtful = length == 5 || !labels[0].All(char.IsDigit);
        yield return isDoubtful ? plain : null;
        yield return length > 5 || role is not null ? Counting(Division.Day) : null;
        yield return Counting(Division.Week);
    }

    private TimeStyle? Periods(List<string> labels, Division? compact)
    {
        if (Period.Read(labels[0], compact) is not Period first)
        {
            return null;
        }

        PeriodStyle iso = new(first, WeekRule.Iso, compact is not null);
        if (first.Division != Division.Week || first.Weekday > 0)
        {
            return labels.TrueForAll(iso.Reads) ? iso : null;
        }

        WeekRule shown = WeekRule.AsShown(labels.Select(label => Period.Read(label, compact)).OfType<Period>());
        PeriodStyle Under(WeekRule rule) => new(first, rule, compact is not null);
        TimeStyle? best = Evenest([iso, Under(WeekRule.Epidemiological), Under(shown)], labels);
        if (best != iso && compact is null && labels.TrueForAll(iso.Reads))
        {
            input.TellThatIt("has no week 53 where the ISO calendar has one, so its weeks were taken to follow another calendar");
        }

        return best;
    }

    /// <summary>A few labels that cannot be read are mistyped, unless they are plainly names.</summary>
    private TimeStyle? Doubt(List<string> labels, Func<int, long> lineOf, List<TimeStyle> styles)
    {
        if (input.Options.RowsAsSteps)
        {
            return null;
        }

        List<string> opening = labels.GetRange(0, Math.Min(labels.Count, LabelsJudged));
        styles.Add(new NumberStyle(mark ?? '.'));
        if (Period.Read(labels[0]) is Period first)
        {
            styles.Add(new PeriodStyle(first, WeekRule.Iso, isCompact: false));
        }

        TimeStyle best = styles.MaxBy(style => opening.Count(style.Reads))!;
        if (2 * opening.Count(best.Reads) <= opening.Count)
        {
            if (labels.Count > 1 && opening.TrueForAll(label => label.Any(char.IsDigit)))
            {
                input.Tell($"times such as {Quoted.Text(labels[^1])} are not understood, "
                    + "so the rows were taken in the file's order, and no gap was looked for");
            }

            return null;
        }

        int odd = labels.FindIndex(label => !best.Reads(label));
        if (odd == labels.Count - 1 || best.IsDated || labels[odd] is "" or [>= '0' and <= '9', ..] || Numbers.IsMissing(labels[odd]))
        {
            throw Unreadable(input, lineOf(odd), labels[odd]);
        }

        input.Tell(lineOf(odd), $"{Quoted.Text(labels[odd])} is not a time, so each row was taken as the next step");
        return null;
    }

    /// <summary>Every label reads both ways, as 01/02/2024 does. The order that makes the steps even is the one meant.</summary>
    private TimeStyle Settle(TimeStyle dayFirst, TimeStyle monthFirst, List<string> labels)
    {
        string? differing = labels.Find(label => dayFirst.Parse(label) != monthFirst.Parse(label));
        if (differing is null)
        {
            return dayFirst;
        }

        bool sorts = double.IsInfinity(Math.Min(Skipped(dayFirst, labels, sorts: false), Skipped(monthFirst, labels, sorts: false)));
        double byDay = Skipped(dayFirst, labels, sorts);
        double byMonth = Skipped(monthFirst, labels, sorts);
        if (byDay == 0 && byMonth == 0)
        {
            // One reading is of months and the other of the first days of January, and months are far commoner.
            int day = dayFirst.Parse(labels[0])!.Value.Date.Day;
            bool isDayFirst = labels.TrueForAll(label => dayFirst.Parse(label)!.Value.Date.Day == day);
            string reading = $"{Quoted.Text(differing)} was read {(isDayFirst ? "day" : "month")} first";
            input.Tell(reading, $"{Setting.DayFirst(!isDayFirst)} says otherwise");
            return isDayFirst ? dayFirst : monthFirst;
        }

        if (byDay == 0 || (byDay < labels.Count && byMonth > labels.Count))
        {
            return dayFirst;
        }

        FormattableString hint = $"say {Setting.DayFirst(true)} or {Setting.DayFirst(false)}";
        return byMonth == 0 || (byMonth < labels.Count && byDay > labels.Count)
            ? monthFirst
            : throw input.Fault($"in {Quoted.Text(differing)} the day or the month could come first", hint);
    }
}
