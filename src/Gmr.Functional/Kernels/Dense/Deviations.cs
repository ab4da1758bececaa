namespace Gmr.Functional.Kernels;

/// <summary>How far two estimates of a path lie apart.</summary>
internal static class Deviations
{
    /// <summary>
    /// For each coordinate, the root mean square over the steps of the difference in its own standard deviations; and of
    /// those, the greatest. The sheets have a row for each step.
    /// </summary>
    public static double Apart(Sheet means, Sheet others, Sheet variances)
    {
        double greatest = 0;
        for (int column = 0; column < means.Stride; column++)
        {
            double sum = 0;
            for (int step = 0; step < means.Rows; step++)
            {
                double difference = means[step, column] - others[step, column];
                sum += variances[step, column] > 0 ? difference * difference / variances[step, column] : 0;
            }

            greatest = Math.Max(greatest, sum / means.Rows);
        }

        return Math.Sqrt(greatest);
    }
}
