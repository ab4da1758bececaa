namespace Gmr.Functional.Cli;

/// <summary>Says at once if a job will be long. Its rates are for one ordinary core, and right within a few times.</summary>
internal static class Duration
{
    private const double Long = 60;

    /// <summary>Seconds for each step and each entry of the state's covariance.</summary>
    private const double Fitting = 1.6e-7, Smoothing = 5e-8, FilteringEachTerm = 4e-8, Writing = 1.5e-7;

    /// <summary>What a step costs besides, as a number of such entries.</summary>
    private const double Overhead = 2000;

    /// <summary>A choice fits several structures, of about so many coordinates more than were given.</summary>
    private const int Candidates = 4, ChosenCoordinates = 20;

    public static void Warn(Subject subject)
    {
        Request request = subject.Request;
        bool isAuto = request.Has(Flag.Auto);
        int size = subject.Given?.StateDimension ?? subject.Structure!.StateDimension + (isAuto ? ChosenCoordinates : 0);
        double entries = (double)subject.History.Count * size * size;
        double work = entries + (subject.History.Count * Overhead);
        bool isFiltered = request.VerbName is "filter" or "draw" || (request.VerbName == "forecast" && subject.Structure is null);
        (double Seconds, string Quicker)[] costs =
        [
            (subject.Given is null ? work * Fitting * (isAuto ? Candidates : 1) : 0, "fewer rows"),
            (isFiltered ? entries * FilteringEachTerm * request.FilterOptions().MaxComponents : work * Smoothing,
                $"a smaller {Flag.MaxComponents}"),
            (request.VerbName is "smooth" or "filter" && request.Format == Format.Json ? entries * Writing : 0, $"{Flag.Format} csv"),
        ];
        double seconds = costs.Sum(cost => cost.Seconds);
        if (seconds > Long)
        {
            Season? pattern = subject.Structure?.Outline?.Seasons.Where(IsLongPattern).MaxBy(season => season.Period);
            string quicker = pattern is null
                ? costs.MaxBy(cost => cost.Seconds).Quicker
                : $"{Flag.Seasonal} {pattern with { Harmonics = 10 }}";
            (double unit, string name) = seconds < 5400 ? (60, "minute") : (3600, "hour");
            request.Terminal.Say($"this will take about {Words.Count((long)Math.Round(seconds / unit), name)}; {quicker} would be quicker");
        }
    }

    private static bool IsLongPattern(Season season) => season is { Harmonics: null, Period: > 60 };
}
