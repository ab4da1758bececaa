namespace Gmr.Functional;

/// <summary>The components of one noise, each as an independent Gaussian on every one of its slots.</summary>
/// <param name="Weights">By component.</param>
/// <param name="Means">By component, then by slot.</param>
/// <param name="Variances">Likewise.</param>
internal sealed record NoiseChoices(double[] Weights, double[][] Means, double[][] Variances)
{
    public double[] LogWeights { get; } = Array.ConvertAll(Weights, Math.Log);

    public int Count => Weights.Length;

    public int Slots => Means[0].Length;

    /// <summary>The heaviest component.</summary>
    public int Usual { get; } = Array.IndexOf(Weights, Weights.Max());

    /// <summary>The logarithm of the other components' weight.</summary>
    public double LogUnusual { get; } = Math.Log(1 - Weights.Max());

    /// <summary>For each slot, the greatest mean square of a component.</summary>
    public double[] Widest { get; } =
    [
        .. Enumerable.Range(0, Means[0].Length)
            .Select(slot => Means.Select((mean, index) => (mean[slot] * mean[slot]) + Variances[index][slot]).Max()),
    ];

    /// <summary>The moments of one slot when the components have these shares.</summary>
    public (double Mean, double Variance) Moments(int slot, ReadOnlySpan<double> shares)
    {
        double mean = 0;
        for (int index = 0; index < Count; index++)
        {
            mean += shares[index] * Means[index][slot];
        }

        double variance = 0;
        for (int index = 0; index < Count; index++)
        {
            double distance = Means[index][slot] - mean;
            variance += shares[index] * (Variances[index][slot] + (distance * distance));
        }

        return (mean, variance);
    }
}
