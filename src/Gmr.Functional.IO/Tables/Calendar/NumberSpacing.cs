namespace Gmr.Functional.IO;

/// <summary>Numbers that rise by an even step.</summary>
/// <param name="times">Two or more, oldest first.</param>
/// <param name="perYear">How many make a year, if their style says.</param>
internal sealed class NumberSpacing(List<Instant> times, double? perYear) : Spacing
{
    private readonly double step = Averaged(Gaps(times, (from, to) => to.Number - from.Number));

    /// <summary>Years with decimals, as R writes a monthly series.</summary>
    private readonly bool mayBeYears = times[0].Number >= 1500 && times[^1].Number < 2500;

    public override IEnumerable<double> Periods
    {
        get
        {
            double period = perYear / step ?? Whole(1 / step);
            return period >= 2 && (perYear is not null || (mayBeYears && period is 2 or 4 or 12 or 52)) ? [period] : [];
        }
    }

    public override double Steps(Instant from, Instant to) => Whole((to.Number - from.Number) / step);

    public override Instant? After(Instant time, int steps) => new(time.Number + (steps * step), default);
}
