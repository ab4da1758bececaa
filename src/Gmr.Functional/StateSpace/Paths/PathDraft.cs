namespace Gmr.Functional;

/// <summary>A path while it is being drawn.</summary>
internal sealed record PathDraft(double[] States, int[] Regimes, int[] Shocks)
{
    public int Dimension => States.Length / Shocks.Length;

    /// <exception cref="GmrException">The count is negative or too large, or there are no steps.</exception>
    public static PathDraft[] Many(int count, int steps, int dimension)
    {
        if (steps == 0)
        {
            throw new GmrException("the series", "has no steps to draw a path through");
        }

        long most = Limits.Numbers / ((steps * (dimension + 1L)) + 16);
        return count >= 0 && count <= most
            ? [.. Enumerable.Range(0, count).Select(_ => new PathDraft(new double[steps * dimension], new int[steps], new int[steps]))]
            : throw new GmrException("count", $"must be from 0 to {most} for this series, not {count}");
    }

    public Span<double> StateAt(int step) => States.AsSpan(step * Dimension, Dimension);
}
