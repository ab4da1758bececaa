namespace Gmr.Functional.Cli;

/// <summary>The structure that <c>--trend</c>, <c>--seasonal</c> and <c>--noise</c> ask for.</summary>
internal sealed record Shape(bool HasSlope, int? Period, bool HasShifts, bool HasOutliers)
{
    public Structure ToStructure()
    {
        Structure trend = HasSlope ? Structure.LevelWithSlope() : Structure.Level();
        Structure shifting = HasShifts ? trend.WithShifts() : trend;
        Structure whole = Period is int period ? shifting + Structure.Seasonal(period) : shifting;
        return HasOutliers ? whole.WithOutliers() : whole;
    }

    public override string ToString() =>
        (HasSlope ? "a level with a slope" : "a level") + (Period is null ? "" : $" and a season of {Period} steps") + (HasShifts, HasOutliers) switch
        {
            (true, true) => ", allowing for shifts and outliers",
            (true, false) => ", allowing for shifts",
            (false, true) => ", allowing for outliers",
            _ => " under Gaussian noise",
        };
}
