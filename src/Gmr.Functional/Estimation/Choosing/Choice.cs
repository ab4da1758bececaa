namespace Gmr.Functional;

internal enum TrendChoice
{
    Level,
    Slope,
    Damped,
}

/// <summary>One way to fill in what an automatic structure leaves open.</summary>
internal sealed record Choice(bool IsLogarithmic, TrendChoice Trend, IReadOnlyList<Season> Seasons, int Order)
{
    public Choice WithSeason(double period, Season? season) => this with
    {
        Seasons = new ValueList<Season>([.. Seasons.Where(other => other.Period != period).Append(season).OfType<Season>().OrderBy(each => each.Period)]),
    };

    /// <summary>The given parts and the chosen ones, in the order of an outline.</summary>
    public Structure Complete(Structure given)
    {
        Structure whole = given with { Latitude = null, IsLogarithmic = IsLogarithmic };
        if (!given.Parts.Any(part => part.IsTrend))
        {
            Structure trend = Trend == TrendChoice.Level ? Structure.Level() : Structure.LevelWithSlope();
            whole += Trend == TrendChoice.Damped ? trend.WithDamping() : trend;
        }

        whole = Seasons.Aggregate(whole, (sum, season) => sum + season.ToStructure());
        whole = Order > 0 ? whole + Structure.Autoregressive(Order) : whole;
        whole = whole with { Parts = new ValueList<Part>([.. whole.Parts.OrderBy(Outline.Rank)]) };

        EventKind[] allowed = [.. Outline.KindsOf(whole)];
        bool hasSlope = whole.Parts[0] is TrendPart { HasSlope: true };
        EventKind[] wanted =
        [
            .. given.Latitude!.HasShifts ? [EventKind.Shift, EventKind.Noise] : Array.Empty<EventKind>(),
            .. given.Latitude.HasShifts && hasSlope ? [EventKind.Slope] : Array.Empty<EventKind>(),
            .. given.Latitude.HasOutliers ? [EventKind.Outlier] : Array.Empty<EventKind>(),
        ];
        return wanted.Except(allowed).Aggregate(whole, Outline.Allowing);
    }
}
