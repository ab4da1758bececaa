namespace Gmr.Functional;

/// <summary>
/// Whole paths drawn from the posterior. A smoother gives each step's law alone; a question about a peak, a total or a date needs
/// the steps together. The last state is drawn from the filter, and each earlier one from the filter given the one after it.
/// </summary>
public static class PathDrawing
{
    /// <summary>
    /// Independent paths through all the steps of a smoothed series. The same seed and count give the same paths.
    /// </summary>
    /// <exception cref="GmrException">The count is negative or too large, or there are no steps.</exception>
    public static IReadOnlyList<PosteriorPath> DrawPaths(this SmoothedSeries smoothed, int count, int seed) =>
        smoothed.Steps.Select(step => step.Forward).DrawPaths(count, seed);

    /// <summary>
    /// Independent paths through consecutive steps of a filter, given them all. Missing observations at the end make them
    /// futures.
    /// </summary>
    /// <exception cref="GmrException">
    /// The count is negative or too large, or there are no steps or they are not consecutive.
    /// </exception>
    public static IReadOnlyList<PosteriorPath> DrawPaths(this IEnumerable<FilterStep> steps, int count, int seed)
    {
        FilterStep[] forward = [.. steps];
        int size = RequireRoom(forward, count);
        Random random = new(seed);
        double[][] states = [.. Enumerable.Range(0, count).Select(_ => new double[forward.Length * size])];
        int[][] regimes = [.. Enumerable.Range(0, count).Select(_ => new int[forward.Length])];
        int[][] shocks = [.. Enumerable.Range(0, count).Select(_ => new int[forward.Length])];
        Sampler last = new(forward[^1].Filtered.Packed);
        for (int path = 0; path < count; path++)
        {
            (int component, double[] point) = last.Draw(random);
            point.CopyTo(states[path].AsSpan(^size));
            regimes[path][^1] = forward[^1].State.Labels?[component] ?? 0;
        }

        double[] beforeFirst = new double[size];
        for (int index = forward.Length - 1; index >= 0; index--)
        {
            forward[index].Options.Run.Cancellation.ThrowIfCancellationRequested();
            StepReversal reversal = new(forward[index]);
            for (int path = 0; path < count; path++)
            {
                Span<double> earlier = index > 0 ? states[path].AsSpan((index - 1) * size, size) : beforeFirst;
                Origin drawn = reversal.Draw(states[path].AsSpan(index * size, size), regimes[path][index], random, earlier);
                shocks[path][index] = drawn.Shock;
                if (index > 0)
                {
                    regimes[path][index - 1] = drawn.Regime;
                }
            }
        }

        return new ValueList<PosteriorPath>(
            [.. states.Select((own, path) => new PosteriorPath(forward, own, regimes[path], shocks[path]))]);
    }

    private static int RequireRoom(FilterStep[] forward, int count)
    {
        if (forward.Length == 0)
        {
            throw new GmrException("the series", "has no steps to draw a path through");
        }

        for (int index = 1; index < forward.Length; index++)
        {
            Smoothing.RequireConsecutive(forward[index - 1], forward[index]);
        }

        int size = forward[0].Model.StateDimension;
        long most = Limits.Numbers / ((forward.Length * (size + 1L)) + 16);
        return count >= 0 && count <= most
            ? size
            : throw new GmrException("count", $"must be from 0 to {most} for this series, not {count}");
    }
}
