namespace Gmr.Functional;

/// <summary>
/// The one allowance from which a method decides how much it may do beyond the least. It counts numbers and not seconds,
/// so an answer is the same on every machine.
/// </summary>
internal static class Budget
{
    /// <summary>In the units of <see cref="Pass"/>: some tenths of a second.</summary>
    public const double Work = 5e7;

    /// <summary>What a step costs besides its covariance.</summary>
    private const double Overhead = 100;

    /// <summary>About the numbers that one Gaussian's pass over a series goes through.</summary>
    public static double Pass(int steps, int coordinates) => steps * (Overhead + ((double)coordinates * coordinates));

    /// <summary>One, and one more for each tenfold by which the budget exceeds this work, since each further term gains less.</summary>
    public static int Terms(double work) => 1 + (int)Math.Max(0, Math.Log10(Work / work));
}
