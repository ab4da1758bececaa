namespace Gmr.Functional;

/// <summary>How far splitting goes. Every threshold is a share of the mass or a loss in nats, so none has units.</summary>
/// <param name="Tolerance">The greatest error that a cell may keep.</param>
/// <param name="MostPieces">How many cells it may add, whatever their errors.</param>
internal readonly record struct Fineness(double Tolerance, int MostPieces)
{
    /// <summary>The tolerance at M = 1. With it, splitting and reducing lose about as much as each other on Kitagawa's benchmark.</summary>
    private const double CoarsestTolerance = 0.3;

    /// <summary>Keeping more components than this splits no finer.</summary>
    private const int Finest = 256;

    /// <summary>A cell whose error is below this share of the tolerance is not worth more work.</summary>
    private const double Negligible = 0.03;

    /// <summary>No splitting at all.</summary>
    public static Fineness Whole => new(double.PositiveInfinity, 0);

    /// <summary>What a run of neighbouring pieces may lose when it is merged into one.</summary>
    public double GatheringCost => Tolerance;

    /// <summary>A piece that an observation leaves with less of the mass is dropped.</summary>
    public double LeastMass => Negligible * Least;

    public double Least => Negligible * Tolerance;

    /// <summary>
    /// For the backward scan's reference. That is wider than the posterior, so it is split finer; but every piece meets every term of the
    /// likelihood, so there are fewer.
    /// </summary>
    public static Fineness Backward(int components) =>
        For(2 * components) with { MostPieces = 64 + (12 * Math.Min(components, Finest)) };

    /// <summary>Splits no finer than a reduction to this many components can keep, so that M alone sets the accuracy.</summary>
    public static Fineness For(int components)
    {
        int kept = Math.Min(components, Finest);
        return new(CoarsestTolerance / (kept * kept), 8192 + (16 * kept));
    }
}
