namespace Gmr.Functional.IO;

/// <summary>How the weeks of a year are numbered, which decides the years that have a week 53.</summary>
internal abstract class WeekRule
{
    public const double PerYear = 365.25 / 7;

    public static WeekRule Iso { get; } = new FourDays(DayOfWeek.Monday);

    /// <summary>That of the American CDC, and of most disease surveillance.</summary>
    public static WeekRule Epidemiological { get; } = new FourDays(DayOfWeek.Sunday);

    /// <summary>Whether a count is the number of a week's first day, rather than only of weeks.</summary>
    public abstract bool CountsDays { get; }

    /// <summary>For any other calendar, such as a retailer's: a year has a week 0 or 53 if the file shows one.</summary>
    public static WeekRule AsShown(IEnumerable<Period> weeks) =>
        new Shown([.. weeks.Where(week => week.Part is 0 or 53).Select(week => (week.Year, week.Part))]);

    /// <summary>Null if the year has no such week.</summary>
    public abstract int? Count(int year, int week);

    public abstract (int Year, int Week) At(int count);

    /// <summary>Week 1 is the first with four days in the year.</summary>
    private sealed class FourDays(DayOfWeek firstDay) : WeekRule
    {
        public override bool CountsDays => true;

        public override int? Count(int year, int week)
        {
            int start = Start(year) + (7 * (week - 1));
            return week >= 1 && start >= 0 && start < Start(year + 1) ? start : null;
        }

        public override (int Year, int Week) At(int count)
        {
            int year = DateOnly.FromDayNumber(count).Year;
            year += year < 9999 && count >= Start(year + 1) ? 1 : 0;
            year -= count < Start(year) ? 1 : 0;
            return (year, ((count - Start(year)) / 7) + 1);
        }

        private int Start(int year)
        {
            DateOnly fourth = new(year, 1, 4);
            return fourth.DayNumber - ((fourth.DayOfWeek - firstDay + 7) % 7);
        }
    }

    private sealed class Shown(HashSet<(int Year, int Week)> extra) : WeekRule
    {
        public override bool CountsDays => false;

        public override int? Count(int year, int week) => week is >= 1 and <= 52 || extra.Contains((year, week))
            ? (52 * year) + week + extra.Count(other => other.Year < year || (other.Year == year && other.Week == 0))
            : null;

        public override (int Year, int Week) At(int count)
        {
            int year = count / 52;
            while (First(year) > count)
            {
                year--;
            }

            return (year, count - Count(year, 1)!.Value + 1);
        }

        private int First(int year) => Count(year, 0) ?? Count(year, 1)!.Value;
    }
}
