namespace Gmr.Functional;

/// <summary>Exact repeats, on which a mixture could put a spike of no variance.</summary>
internal static class Repeats
{
    /// <summary>A run is frozen if chance, at the rate of repeats elsewhere, would give it to one series in so many.</summary>
    private const double Odds = 1000;

    private const int ShortestFrozen = 5;

    /// <summary>So many values must be left that differ from the one before, or the runs are all that there is to fit.</summary>
    private const int FewestMoves = 10;

    /// <summary>The runs of one value that are too long for chance, as their first step and their length.</summary>
    public static (int First, int Length)[] Frozen(double[] series)
    {
        int[] seen = [.. Enumerable.Range(0, series.Length).Where(step => !double.IsNaN(series[step]))];
        int[] starts = [.. Enumerable.Range(0, seen.Length).Where(at => at == 0 || series[seen[at]] != series[seen[at - 1]]), seen.Length];
        int moves = starts.Length - 2;
        List<(int, int)> frozen = [];
        for (int run = 0; run <= moves && moves >= FewestMoves; run++)
        {
            int length = starts[run + 1] - starts[run];
            double rate = 1 - (moves / (seen.Length - length + 1.0));
            if (length >= ShortestFrozen && Odds * moves * Math.Pow(rate, length - 1) < 1)
            {
                frozen.Add((seen[starts[run]], seen[starts[run + 1] - 1] - seen[starts[run]] + 1));
            }
        }

        return [.. frozen];
    }

    /// <summary>The series with all but the first of each frozen run missing, since such a run is no evidence about the noise.</summary>
    public static double[] Thawed(double[] series)
    {
        double[] thawed = [.. series];
        foreach ((int first, int length) in Frozen(series))
        {
            thawed.AsSpan(first + 1, length - 1).Fill(double.NaN);
        }

        return thawed;
    }

    /// <summary>
    /// The least variance of values that often repeat. It is that of rounding to their least move; or, where their usual move
    /// is far larger, as in sales that are mostly zero, enough to make it two deviations. Where hardly anything moves, the
    /// moves are events.
    /// </summary>
    public static double Rounding(double[] moves)
    {
        double[] sizes = [.. moves.Where(move => move != 0).Select(Math.Abs)];
        if (sizes.Length == 0 || 4 * sizes.Length >= 3 * moves.Length)
        {
            return 0;
        }

        double rounding = sizes.Min() * sizes.Min() / 12;
        double usual = Robust.Median(sizes);
        return sizes.Length < FewestMoves ? rounding / 100 : Math.Max(rounding, (usual * usual / 4) - (3 * rounding));
    }
}
