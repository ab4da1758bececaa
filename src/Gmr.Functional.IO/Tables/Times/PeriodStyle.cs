namespace Gmr.Functional.IO;

/// <summary>Times written as a <see cref="Period"/>. Those of the calendar's year are dates, and the others are counted.</summary>
/// <param name="first">Any one of them.</param>
/// <param name="weeks">How weeks are numbered, if they are weeks.</param>
/// <param name="isCompact">Whether no word says what they count.</param>
internal sealed class PeriodStyle(Period first, WeekRule weeks, bool isCompact) : TimeStyle
{
    private readonly Division division = first.Division;

    public override bool IsDated => division == Division.Week ? weeks.CountsDays : !first.IsFiscal;

    public override double? PerYear => division == Division.Week ? WeekRule.PerYear : (int)division;

    public override Instant? Parse(string label)
    {
        if (Read(label) is not Period period || period.Division != division || period.IsFiscal != first.IsFiscal)
        {
            return null;
        }

        if (division == Division.Week)
        {
            int? count = weeks.Count(period.Year, period.Part) + Math.Max(period.Weekday - 1, 0);
            return count is null ? null : Counted(count.Value);
        }

        if (!IsDated)
        {
            return new((period.Year * (int)division) + period.Part - 1, default);
        }

        DateOnly start = new(period.Year, 1, 1);
        DateOnly day = division == Division.Day
            ? start.AddDays(period.Part - 1)
            : start.AddMonths((period.Part - 1) * 12 / (int)division);
        return day.Year == period.Year ? Counted(day.DayNumber) : null;
    }

    public override string Format(Instant time, string like)
    {
        Period pattern = Read(like) ?? first;
        int count = IsDated ? DateOnly.FromDateTime(time.Date.Date).DayNumber : (int)Math.Round(time.Number);
        if (division == Division.Week)
        {
            (int year, int week) = weeks.At(count);
            return pattern.Write(year, week, count - weeks.Count(year, week)!.Value + 1);
        }

        if (!IsDated)
        {
            return pattern.Write(count / (int)division, (count % (int)division) + 1, 0);
        }

        int part = division == Division.Day ? time.Date.DayOfYear : ((time.Date.Month - 1) * (int)division / 12) + 1;
        return pattern.Write(time.Date.Year, part, 0);
    }

    private Period? Read(string label) => Period.Read(label, isCompact ? division : null);

    private Instant Counted(int count) => IsDated ? new(0, new(count * TimeSpan.TicksPerDay, TimeSpan.Zero)) : new(count, default);
}
