namespace Gmr.Functional.Cli;

/// <summary>Spots a season that was not asked for. It only ever prompts a notice.</summary>
internal static class SeasonHint
{
    private static readonly int[] UsualPeriods = [4, 7, 12, 24, 52];

    /// <summary>
    /// The shortest period at which the series' moves agree in sign far more than chance allows, and far more than at half
    /// that lag, where a smooth trend would agree too. Signs are untroubled by shifts and outliers.
    /// </summary>
    public static int? Period(IReadOnlyList<double> values)
    {
        double[] moves = [.. values.Skip(1).Select((value, index) => value - values[index])];
        double[] sorted = [.. moves.Where(double.IsFinite).Order()];
        int[] signs = Array.ConvertAll(moves, move => double.IsFinite(move) ? move.CompareTo(sorted[sorted.Length / 2]) : 0);
        double Agreement(int lag) => signs.Skip(lag).Select((sign, index) => sign * signs[index]).Average();
        bool Repeats(int period) => signs.Length >= 3 * period
            && Agreement(period) > Math.Max(0.3, 4 / Math.Sqrt(signs.Length - period)) && Agreement(period) > Agreement(period / 2) + 0.3;
        return UsualPeriods.Where(Repeats).Cast<int?>().FirstOrDefault();
    }
}
