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

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
        (majorLabelValues, majorTickValues, minorTickValues) = ([.. ticks.Keys], [.. ticks.Keys], []);

    private static IEnumerable<int> RoundNumbers() =>
        Enumerable.Range(0, 9).Select(power => (int)Math.Pow(10, power)).SelectMany(decade => new[] { decade, 2 * decade, 5 * decade });

    /// <summary>The first step of each day, month or year, or of every few, at the finest of these that leaves few enough.</summary>
    private static Dictionary<int, string>? ByDate(DateTime[] dates)
    {
        DateTime Before(int index) => index > 0 ? dates[index - 1] : dates[0].AddTicks(-Math.Min(1, dates[0].Ticks));
        Dictionary<int, string> Starts(string format, Func<DateTime, long> period) => Enumerable.Range(0, dates.Length)
            .Where(index => period(dates[index]) != period(Before(index))).Take(MostTicks + 1)
            .ToDictionary(index => index, index => dates[index].ToString(format, InvariantCulture));
        int[] days = [1, 7], months = [1, 3, 6];
        Dictionary<int, string>? finest = days.Select(each => Starts("d MMM yyyy", date => date.Ticks / TimeSpan.TicksPerDay / each))
            .Concat(months.Select(each => Starts("MMM yyyy", date => ((12 * date.Year) + date.Month - 1) / each)))
            .Concat(RoundNumbers().Take(10).Select(each => Starts("yyyy", date => date.Year / each)))
            .FirstOrDefault(found => found.Count <= MostTicks);
        return finest?.Count >= 3 && finest.Count < dates.Length ? finest : null;
    }

    /// <summary>The labels as typed, at a round stride, and on round numbers where the labels count.</summary>
    private static Dictionary<int, string> ByLabel(int count, SeriesPlotOptions options)
    {
        int room = Math.Clamp(80 / (Math.Min(options.Label(count - 1).Length, 20) + 2), 2, MostTicks + 2);
        bool isMonthly = options.Dates is [DateTime first, DateTime second, ..] && (second - first).Days is >= 28 and <= 92;
        IEnumerable<int> strides = isMonthly ? [1, 3, .. RoundNumbers().Select(years => 12 * years)] : RoundNumbers();
        int stride = strides.First(step => (count - 1) / step < room);
        bool IsRound(int index) => long.TryParse(options.Label(index), InvariantCulture, out long number) && number % stride == 0;
        int start = Enumerable.Range(0, Math.Min(stride, count)).FirstOrDefault(IsRound);
        return Enumerable.Sequence(start, count - 1, stride).ToDictionary(at => at, at => Canvas.Literal(options.Label(at), 20));
    }
}
