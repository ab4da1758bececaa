namespace Gmr.Functional;

/// <summary>A season of an outline.</summary>
/// <param name="Period">In steps, or in the unit of uneven times.</param>
/// <param name="Harmonics">Null for a whole period of up to 366 means a pattern of any shape.</param>
public sealed record Season(double Period, int? Harmonics = null)
{
    /// <summary>The period, and after a colon the harmonics.</summary>
    public override string ToString() => Text.Exact(Period) + (Harmonics is null ? "" : $":{Harmonics}");

    internal Structure ToStructure() => Harmonics is null && double.IsInteger(Period) && Period <= Limits.SeasonalPeriod
        ? Structure.Seasonal((int)Math.Max(Period, 0))
        : Structure.Harmonic(Period, Harmonics);
}

/// <summary>
/// Which parts a structure of one series has, as plain data without its numbers: what a choice found, a file keeps and
/// the command's flags say. Its state is the trend, the seasons, the autoregression, the regressors and episodes, in that order.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Outline
{
    /// <summary>Whether it describes the logarithm.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Whether the values are counts.</summary>
    public bool IsCounted { get; init; }

    /// <summary>The least that a value can be, if anything.</summary>
    public double? LowerBound { get; init; }

    /// <summary>The most that it can be; for counts, the number of trials.</summary>
    public double? UpperBound { get; init; }

    /// <summary>
    /// For each slot of a period that begins at the first step, the chance of an ordinary value on the lower bound; empty for none.
    /// Each fit finds these anew.
    /// </summary>
    /// <exception cref="GmrException">One is not from 0 to 1.</exception>
    public IReadOnlyList<double> LowerBoundChances { get; init => field = Chances(value); } = Chances([]);

    /// <summary>The same for the upper bound, given that the value is not on the lower.</summary>
    /// <exception cref="GmrException">One is not from 0 to 1.</exception>
    public IReadOnlyList<double> UpperBoundChances { get; init => field = Chances(value); } = Chances([]);

    /// <summary>Whether it has <see cref="Structure.WithLearntNoise"/>.</summary>
    public bool LearnsNoise { get; init; }

    /// <summary>Whether the level has a slope.</summary>
    public bool HasSlope { get; init; }

    /// <summary>Whether that dies away.</summary>
    public bool IsDamped { get; init; }

    /// <summary>The seasons.</summary>
    public IReadOnlyList<Season> Seasons { get; init => field = new ValueList<Season>([.. value]); } = new ValueList<Season>([]);

    /// <summary>The order of the autoregression; zero for none.</summary>
    public int AutoregressiveOrder { get; init; }

    /// <summary>The names of the regressors.</summary>
    public IReadOnlyList<string> Regressors { get; init => field = new ValueList<string>([.. value]); } = new ValueList<string>([]);

    /// <summary>Whether each step is as long as its time says.</summary>
    public bool IsIrregular { get; init; }

    /// <summary>The kinds of event that it allows for.</summary>
    public IReadOnlyList<EventKind> Events { get; init => field = new ValueList<EventKind>([.. value.Distinct().Order()]); } =
        new ValueList<EventKind>([]);

    /// <summary>Whether it has <see cref="Structure.WithTurns"/>.</summary>
    public bool FindsTurns { get; init; }

    /// <summary>The structure, with all its numbers to be fitted.</summary>
    /// <param name="regressors">From a regressor's name to its values.</param>
    /// <param name="times">The steps' times, if it is irregular.</param>
    /// <exception cref="GmrException">The parts do not go together, or it lacks the regressors or the times that it needs.</exception>
    public Structure ToStructure(Func<string, IEnumerable<double>>? regressors = null, IEnumerable<double>? times = null) =>
        Events.Aggregate(Around(Trend(), regressors, times), Allowing);

    /// <summary>An automatic structure that keeps these parts and chooses the rest.</summary>
    /// <param name="periods">The further seasons to consider.</param>
    /// <param name="keepsTrend">Whether its trend is to be kept too.</param>
    /// <param name="regressors">From a regressor's name to its values.</param>
    /// <param name="times">The steps' times, if it is irregular.</param>
    /// <exception cref="GmrException">As for <see cref="ToStructure"/>.</exception>
    public Structure ToAutoStructure(
        IEnumerable<double> periods, bool keepsTrend, Func<string, IEnumerable<double>>? regressors = null, IEnumerable<double>? times =
            null)
    {
        Structure open = Structure.Auto(periods, Events.Contains(EventKind.Shift), Events.Contains(EventKind.Outlier));
        return Events.Where(kind => kind > EventKind.Outlier)
            .Aggregate(Around(keepsTrend ? open + Trend() : open, regressors, times), Allowing);
    }

    /// <summary>The parts in words.</summary>
    public override string ToString()
    {
        string trend = (HasSlope, IsDamped) switch
        {
            (true, true) => "a level with a damped slope",
            (true, false) => "a level with a slope",
            _ => "a level",
        };
        string[] parts =
        [
            trend,
            .. Seasons.Select(Describe),
            .. AutoregressiveOrder > 0 ? [$"an autoregression of order {AutoregressiveOrder}"] : Array.Empty<string>(),
            .. Regressors.Select(name => $"the regressor {name}"),
        ];
        string events = Events.Count == 0
            ? (IsCounted || LearnsNoise ? "" : " under Gaussian noise")
            : $", allowing for {Listed([.. Events.Select(Plural)])}";
        return Listed(parts) + Scale() + (IsIrregular ? " at uneven times" : "") + events;
    }

    internal static Outline? Of(Structure structure)
    {
        if (structure.Latitude is not null || structure.Parts is not [TrendPart trend, ..]
            || structure.Noises.Any(noise => noise.Shape is not null))
        {
            return null;
        }

        Outline outline = new()
        {
            IsLogarithmic = structure.IsLogarithmic,
            IsCounted = structure.IsCounted,
            LowerBound = double.IsFinite(structure.Low) && !structure.IsCounted ? structure.Low : null,
            UpperBound = double.IsFinite(structure.High) ? structure.High : null,
            LowerBoundChances = structure.LowChances,
            UpperBoundChances = structure.HighChances,
            LearnsNoise = structure.Observation.Second is not null,
            HasSlope = trend.HasSlope,
            IsDamped = trend.IsDamped,
            Seasons = [.. structure.Parts.Select(SeasonOf).OfType<Season>()],
            AutoregressiveOrder = structure.Parts.OfType<AutoregressivePart>().Sum(part => part.Size),
            Regressors = [.. structure.Parts.OfType<RegressorPart>().Select(part => part.Column)],
            IsIrregular = structure.Clock is not null,
            Events = [.. KindsOf(structure)],
            FindsTurns = structure.FindsTurns,
        };
        bool isInOrder = structure.Parts.Select(Rank).SequenceEqual(structure.Parts.Select(Rank).Order());
        bool shiftsOnlyTheTrend = structure.Parts.Skip(1).All(part => part.IsEpisode || part.Noises.All(noise => noise.Rare is null));
        return isInOrder && shiftsOnlyTheTrend ? outline : null;
    }

    internal static IEnumerable<EventKind> KindsOf(Structure structure) => structure.Noises
        .SelectMany(noise => noise.Rares).Select(rare => rare.Kind).Concat(structure.Scale is null ? [] : [EventKind.Noise]).Distinct()
        .Order();

    internal static int Rank(Part part) => part switch
    {
        { IsTrend: true } => 0,
        { IsSeason: true } => 1,
        AutoregressivePart => 2,
        RegressorPart => 3,
        _ => 4,
    };

    internal static Structure Allowing(Structure structure, EventKind kind) => kind switch
    {
        EventKind.Shift => structure.WithShifts(),
        EventKind.Outlier => structure.WithOutliers(),
        EventKind.Slope => structure.WithSlopeChanges(),
        EventKind.Episode => structure.WithEpisodes(),
        _ => structure.WithNoiseChanges(),
    };

    internal static Season? SeasonOf(Part part) => part switch
    {
        SeasonPart pattern => new(pattern.Period),
        HarmonicPart waves => new(waves.Period, waves.Harmonics),
        _ => null,
    };

    private static ValueList<double> Chances(IReadOnlyList<double> chances) => chances.All(chance => chance is >= 0 and <= 1)
        ? new([.. chances])
        : throw new GmrException("bounds", "the chances of lying on one must be from 0 to 1");

    private static string Plural(EventKind kind) => kind switch
    {
        EventKind.Shift => "shifts",
        EventKind.Outlier => "outliers",
        EventKind.Slope => "changes of slope",
        EventKind.Episode => "episodes",
        _ => "changes of noise",
    };

    private static string Listed(string[] items) => items.Length == 1 ? items[0] : $"{string.Join(", ", items[..^1])} and {items[^1]}";

    private string Scale()
    {
        string scale = IsCounted
            ? " for counts"
            : !IsLogarithmic ? "" : UpperBound is null ? " on a logarithmic scale" : " on a logistic scale";
        string low = LowerBound is null ? "" : $" from {Text.Number(LowerBound.Value)}";
        string high = UpperBound is null ? (low.Length > 0 ? " up" : "") : $" up to {Text.Number(UpperBound.Value)}";
        return scale + low + high + (LearnsNoise ? " with a learnt shape of noise" : "");
    }

    private Structure Trend()
    {
        Structure trend = HasSlope ? Structure.LevelWithSlope() : Structure.Level();
        return IsDamped ? trend.WithDamping() : trend;
    }

    private Structure Around(Structure structure, Func<string, IEnumerable<double>>? regressors, IEnumerable<double>? times)
    {
        structure = IsIrregular ? structure.WithTimes(times ?? []) : structure;
        structure = Seasons.Aggregate(structure, (sum, season) => sum + season.ToStructure());
        structure = AutoregressiveOrder == 0 ? structure : structure + Structure.Autoregressive(AutoregressiveOrder);
        structure = Regressors.Aggregate(structure, (sum, name) => sum + Structure.Regressor(name, regressors?.Invoke(name) ?? []));
        structure = LearnsNoise ? structure.WithLearntNoise() : structure;
        structure =
            (IsCounted ? structure.AsCounts() : IsLogarithmic ? structure.OnLogScale() : structure).WithBounds(LowerBound, UpperBound);
        return structure with
        {
            FindsTurns = FindsTurns || structure.FindsTurns,
            LowChances = Chances(LowerBound is null ? [] : LowerBoundChances),
            HighChances = Chances(UpperBound is null ? [] : UpperBoundChances),
        };
    }

    private string Describe(Season season) => $"a season of {Text.Number(season.Period)}{(IsIrregular ? "" : " steps")}"
        + (season.Harmonics is int harmonics ? $" in {Text.Count(harmonics, "harmonic")}" : "");
}
