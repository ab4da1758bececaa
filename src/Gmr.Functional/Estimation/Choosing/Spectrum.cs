namespace Gmr.Functional;

/// <summary>
/// A first look for seasons: the power of a series' moves at each frequency, over the power at the frequencies around it.
/// It only proposes, and the likelihood decides.
/// </summary>
internal sealed class Spectrum
{
    private const int MostValues = 4000;
    private const int LongestSought = 400;

    /// <summary>How many harmonics count towards a period that is being sought.</summary>
    private const int HarmonicsSought = 12;

    /// <summary>The power that a wave must have to count, where noise has 1.</summary>
    private const double Notable = 4;

    /// <summary>The lengths of a year in weeks and in days, which are not whole.</summary>
    private static readonly double[] Years = [52.18, 365.25];

    private readonly double[] times;
    private readonly double[] moves;
    private readonly double[] grid;
    private readonly double span;
    private readonly double step;

    /// <param name="series">With NaN where it is missing.</param>
    /// <param name="clock">Its times, if they are uneven.</param>
    public Spectrum(double[] series, Clock? clock)
    {
        int[] seen = [.. Enumerable.Range(0, series.Length).Where(index => !double.IsNaN(series[index])).TakeLast(MostValues)];
        double[] raw = Robust.Centred(Robust.Differences([.. seen.Select(index => series[index])], 1));

        // One shift would raise the power at every frequency. A spike that a season repeats is within the top twentieth no more.
        double limit = 2 * raw.Select(Math.Abs).OrderDescending().ElementAtOrDefault(raw.Length / 20);
        moves = Array.ConvertAll(raw, move => Math.Clamp(move, -limit, limit));
        times = [.. seen.Skip(1).Select(index => clock?.Times[index] ?? index)];
        step = clock?.Step ?? 1;
        span = times.Length == 0 ? step : times[^1] - times[0] + step;
        grid = [.. Enumerable.Range(1, (int)Math.Clamp(span / step / 2, 1, MostValues)).Select(cycles => Power(cycles / span))];
    }

    /// <summary>The period that stands out most, if any does.</summary>
    public double? Strongest()
    {
        IEnumerable<double> periods = Enumerable.Range(2, LongestSought - 1).Select(period => (double)period).Concat(Years);

        // One strong wave is also some harmonic of many longer periods, so none is blamed for what it lacks after its best.
        return periods.Where(period => period * step * 3 <= span)
            .Select(period => (Period: period * step, Strengths: Strengths(period * step)))
            .Where(each => each.Strengths[^1] > Notable)
            .OrderByDescending(each => each.Strengths.Max())
            .Select(each => (double?)each.Period)
            .FirstOrDefault();
    }

    /// <summary>How many harmonics are worth having, up to so many: zero if none stands out.</summary>
    public int Harmonics(double period, int most)
    {
        (int best, double bestSum, double sum) = (0, 0, 0);
        for (int order = 1; order <= most; order++)
        {
            sum += Math.Max(-0.5, Gain(order / period));
            (best, bestSum) = sum > bestSum ? (order, sum) : (best, bestSum);
        }

        return best;
    }

    /// <summary>With each number of harmonics. A multiple of the true period has the same waves and more that are empty, and so is weaker.</summary>
    private double[] Strengths(double period)
    {
        double[] sums = new double[Math.Clamp((int)(period / step / 2), 1, HarmonicsSought)];
        double sum = -Math.Log(period / step);
        for (int order = 1; order <= sums.Length; order++)
        {
            double gain = Gain(order / period);
            sums[order - 1] = sum += gain > -1 && IsPeak(order / period) ? gain : -1;
        }

        return sums;
    }

    /// <summary>A strong wave leaks into the frequencies around it, where the power then rises towards it.</summary>
    private bool IsPeak(double frequency) => Power(frequency) >= Math.Max(Power(frequency - (1 / span)), Power(frequency + (1 / span)));

    private double Gain(double frequency)
    {
        int place = Math.Clamp((int)Math.Round(frequency * span) - 1, 0, grid.Length - 1);
        int reach = Math.Clamp(place / 2, 4, 30);
        double around = Robust.Median(grid[Math.Max(0, place - reach)..Math.Min(grid.Length, place + reach + 1)]) / Math.Log(2);
        return around > 0 ? Math.Min(Power(frequency) / around, 100) - Notable : -Notable;
    }

    private double Power(double frequency)
    {
        (double real, double imaginary) = (0, 0);
        (double sine, double cosine, double gap) = (0, 1, 0);
        (double turnSine, double turnCosine) = (0, 1);
        for (int index = 0; index < moves.Length; index++)
        {
            double next = index == 0 ? 0 : times[index] - times[index - 1];
            if (next != gap)
            {
                gap = next;
                (turnSine, turnCosine) = double.SinCosPi(2 * frequency * gap);
            }

            (sine, cosine) = ((sine * turnCosine) + (cosine * turnSine), (cosine * turnCosine) - (sine * turnSine));
            real += moves[index] * cosine;
            imaginary += moves[index] * sine;
        }

        return (real * real) + (imaginary * imaginary);
    }
}
