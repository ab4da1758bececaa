using System.Globalization;
using OxyPlot.Axes;

namespace Gmr.Functional.Plots;

/// <summary>A time axis in steps, which are evenly spaced whatever the calendar skips, with ticks at round times.</summary>
internal sealed class StepAxis : LinearAxis
{
    private const int MostTicks = 9;

    private readonly Dictionary<int, string> ticks;

    public StepAxis(int count, SeriesPlotOptions options)
    {
        ticks = (options.Dates?.Count >= count ? ByDate([.. options.Dates.Take(count)]) : null) ?? ByLabel(count, options);
        (Minimum, Maximum) = (-0.5 - (count / 200.0), count - 0.5 + (count / 200.0));
        LabelFormatter = index => ticks[(int)index];
    }

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = ([.. ticks.Keys], [.. ticks.Keys], []);

    private static IEnumerable<int> RoundNumbers() => Enumerable.Range(0, 27).Select(index => (index % 3 == 0 ? 1 : index % 3 == 1 ? 2 : 5) * (int)Math.Pow(10, index / 3));

    /// <summary>The first step of each day, month or year, or of every few, at the finest of these that leaves few enough.</summary>
    private static Dictionary<int, string>? ByDate(DateTime[] dates)
    {
        (Func<DateTime, long> Period, string Format)[] calendars =
        [
            (date => date.Ticks / TimeSpan.TicksPerDay, "d MMM yyyy"), (date => date.Ticks / TimeSpan.TicksPerDay / 7, "d MMM yyyy"),
            .. ((int[])[1, 3, 6]).Select(months => ((Func<DateTime, long>)(date => ((12 * date.Year) + date.Month - 1) / months), "MMM yyyy")),
            .. RoundNumbers().Take(10).Select(years => ((Func<DateTime, long>)(date => date.Year / years), "yyyy")),
        ];
        return calendars
            .Select(calendar => Enumerable.Range(0, dates.Length)
                .Where(index => calendar.Period(dates[index]) != calendar.Period(index > 0 ? dates[index - 1] : dates[0].AddTicks(-Math.Min(1, dates[0].Ticks))))
                .Take(MostTicks + 1).ToDictionary(index => index, index => dates[index].ToString(calendar.Format, CultureInfo.InvariantCulture)))
            .FirstOrDefault(found => found.Count <= MostTicks) is { Count: >= 3 } chosen && chosen.Count < dates.Length ? chosen : null;
    }

    /// <summary>The labels as typed, at a round stride, and on round numbers where the labels count.</summary>
    private static Dictionary<int, string> ByLabel(int count, SeriesPlotOptions options)
    {
        int room = Math.Clamp(80 / (Math.Min(options.Label(count - 1).Length, 20) + 2), 2, MostTicks + 2);
        bool isMonthly = options.Dates is [DateTime first, DateTime second, ..] && (second - first).Days is >= 28 and <= 92;
        int stride = (isMonthly ? RoundNumbers().Select(years => 12 * years).Prepend(3).Prepend(1) : RoundNumbers()).First(step => (count - 1) / step < room);
        int start = Enumerable.Range(0, Math.Min(stride, count))
            .FirstOrDefault(index => long.TryParse(options.Label(index), CultureInfo.InvariantCulture, out long number) && number % stride == 0);
        return Enumerable.Range(0, ((count - 1 - start) / stride) + 1).Select(tick => start + (tick * stride)).ToDictionary(index => index, index => Canvas.Literal(options.Label(index), 20));
    }
}
