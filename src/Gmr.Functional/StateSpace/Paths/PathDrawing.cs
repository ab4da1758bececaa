namespace Gmr.Functional;

/// <summary>
/// Whole paths drawn from the posterior. A smoother gives each step's law alone; a question about a peak, a total or a date needs
/// the steps together. The same seed and count give the same paths.
/// Those from two filters are independent, and those from windows nearly so.
/// </summary>
public static class PathDrawing
{
    /// <summary>Paths through all the steps of a smoothed series, from the posterior that gave it.</summary>
    /// <exception cref="GmrException">The count is negative or too large, or there are no steps.</exception>
    public static IReadOnlyList<PosteriorPath> DrawPaths(this SmoothedSeries smoothed, int count, int seed) =>
        new ValueList<PosteriorPath>(smoothed.Posterior.Draw(count, seed, CancellationToken.None));

    /// <summary>Paths through consecutive steps of a filter, given them all. Missing observations at the end make them futures.</summary>
    /// <exception cref="GmrException">The count is negative or too large, or there are no steps or they are not consecutive.</exception>
    public static IReadOnlyList<PosteriorPath> DrawPaths(this IEnumerable<FilterStep> steps, int count, int seed)
    {
        FilterStep[] forward = [.. steps];
        CancellationToken cancellation = forward.FirstOrDefault()?.Options.Run.Cancellation ?? default;
        return new ValueList<PosteriorPath>(Posterior.Of(forward).Draw(count, seed, cancellation));
    }

    /// <summary>Paths through a series. NaN marks a missing value.</summary>
    /// <exception cref="GmrException">The count is negative or too large, there are no steps, or an observation is refused.</exception>
    public static IReadOnlyList<PosteriorPath> DrawPaths(
        this StateSpaceModel model, IEnumerable<ImmutableVector> series, int count, int seed, FilterOptions? options = null)
    {
        options ??= FilterOptions.Default;
        return new ValueList<PosteriorPath>(Posterior.Of(model, series, options).Draw(count, seed, options.Run.Cancellation));
    }
}
