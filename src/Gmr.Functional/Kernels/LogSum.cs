namespace Gmr.Functional.Kernels;

/// <summary>Sums of numbers that are known by their logarithms.</summary>
internal static class LogSum
{
    /// <summary>ln Σ exp, in one pass; −∞ for no terms.</summary>
    public static double Of(IEnumerable<double> logs)
    {
        double top = double.NegativeInfinity;
        double sum = 0;
        foreach (double term in logs)
        {
            if (term > top)
            {
                sum = (sum * Math.Exp(top - term)) + 1;
                top = term;
            }
            else if (term != double.NegativeInfinity)
            {
                sum += Math.Exp(term - top);
            }
        }

        return top + Math.Log(sum);
    }
}
