namespace Gmr.Functional;

internal enum TrendChoice
{
    Level,
    Slope,
    Damped,
}

internal enum ScaleChoice
{
    Plain,
    Logarithm,
    Counts,
}

/// <summary>One way to fill in what an automatic structure leaves open.</summary>
internal sealed record Choice(ScaleChoice Scale, TrendChoice Trend, IReadOnlyList<Season> Seasons, int Order)
{
    public bool LearnsNoise { get; init; }

    public bool HasEpisodes { get; init; }

    public static Structure OnScale(Structure given, ScaleChoice scale) => scale switch
    {
        ScaleChoice.Logarithm => given.OnLogScale(),
        ScaleChoice.Counts when !given.IsCounted => given.AsCounts(),
        _ => given,
    };

    public Choice WithSeason(double period, Season? season)
    {
        IEnumerable<Season> all = Seasons.Where(other => other.Period != period).Append(season).OfType<Season>();
        return this with { Seasons = new ValueList<Season>([.. all.OrderBy(each => each.Period)]) };
    }

    /// <summary>The given parts and the chosen ones, in the order of an outline.</summary>
    public Structure Complete(Structure given)
    {
        Structure whole = OnScale(given, Scale) with { Latitude = null };
        if (!given.Parts.Any(part => part.IsTrend))
        {
            Structure trend = Trend == TrendChoice.Level ? Structure.Level() : Structure.LevelWithSlope();
            whole += Trend == TrendChoice.Damped ? trend.WithDamping() : trend;
        }

        whole = Seasons.Aggregate(whole, (sum, season) => sum + season.ToStructure());
        whole = Order > 0 ? whole + Structure.Autoregressive(Order) : whole;
        whole = whole with { Parts = new ValueList<Part>([.. whole.Parts.OrderBy(Outline.Rank)]) };
        whole = LearnsNoise && !whole.IsCounted ? whole.WithLearntNoise() : whole;

        Latitude latitude = given.Latitude!;
        (EventKind Kind, bool IsWanted)[] kinds =
        [
            (EventKind.Shift, latitude.HasShifts),
            (EventKind.Noise, latitude.HasShifts && !whole.IsCounted),
            (EventKind.Slope, latitude.HasShifts && whole.Parts[0] is TrendPart { HasSlope: true }),
            (EventKind.Outlier, latitude.HasOutliers),
            (EventKind.Episode, HasEpisodes),
        ];
        return kinds.Where(each => each.IsWanted).Select(each => each.Kind).Except(Outline.KindsOf(whole))
            .Aggregate(whole, Outline.Allowing);
    }
}
