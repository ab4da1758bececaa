using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The structure that the flags ask for.</summary>
/// <param name="Told">What they say.</param>
/// <param name="IsAuto">Whether the rest is to be chosen from the series.</param>
/// <param name="HasTrend">Whether they say what the trend is.</param>
internal sealed record Shape(Outline Told, bool IsAuto, bool HasTrend)
{
    /// <summary>The flags that describe a structure, and so have no place beside a model.</summary>
    public static string[] Flags { get; } =
    [
        Flag.Auto, Flag.Trend, Flag.Damped, Flag.Seasonal, Flag.Ar, Flag.Log, Flag.Noise, Flag.SlopeChanges, Flag.NoiseChanges, Flag.Turns,
        Flag.Episodes, Flag.Counts, Flag.Bounds, Flag.LearntNoise,
    ];

    public static Shape Of(Request request)
    {
        string noise = request.Choice(Flag.Noise, "gaussian", "shifts", "outliers", "both") ?? "both";
        string? trend = request.Choice(Flag.Trend, "1", "2");
        string? needsSlope = Array.Find([Flag.Damped, Flag.SlopeChanges], request.Has);
        if (trend == "1" && needsSlope is not null)
        {
            throw new GmrException(needsSlope, $"needs a slope, which {Flag.Trend} 1 has not");
        }

        (EventKind Kind, bool IsAsked)[] events =
        [
            (EventKind.Shift, noise is "shifts" or "both"),
            (EventKind.Outlier, noise is "outliers" or "both"),
            (EventKind.Slope, request.Has(Flag.SlopeChanges)),
            (EventKind.Noise, request.Has(Flag.NoiseChanges)),
            (EventKind.Episode, request.Has(Flag.Episodes)),
        ];
        request.Exclude(
            Flag.Counts, "whose parts multiply already, and whose family gives their noise", Flag.Log, Flag.LearntNoise, Flag.NoiseChanges);
        double?[] bounds = BoundsOf(request.Text(Flag.Bounds) ?? ",");
        Outline told = new()
        {
            IsLogarithmic = request.Has(Flag.Log),
            IsCounted = request.Has(Flag.Counts),
            LowerBound = bounds[0],
            UpperBound = bounds[1],
            LearnsNoise = request.Has(Flag.LearntNoise),
            HasSlope = trend == "2" || needsSlope is not null,
            IsDamped = request.Has(Flag.Damped),
            Seasons = [.. (request.Text(Flag.Seasonal)?.Split(',') ?? []).Select(text => SeasonOf(text, request.Has(Flag.Irregular)))],
            AutoregressiveOrder = request.Whole(Flag.Ar, 1, Limits.Dimension) ?? 0,
            IsIrregular = request.Has(Flag.Irregular),
            FindsTurns = request.Has(Flag.Turns),
            Events = [.. events.Where(each => each.IsAsked).Select(each => each.Kind)],
        };
        return new(told, request.Has(Flag.Auto), trend is not null || needsSlope is not null);
    }

    /// <summary>The flags that ask for an outline.</summary>
    public static string Spelt(Outline outline)
    {
        string noise = (outline.Events.Contains(EventKind.Shift), outline.Events.Contains(EventKind.Outlier)) switch
        {
            (true, true) => "",
            (true, false) => $"{Flag.Noise} shifts",
            (false, true) => $"{Flag.Noise} outliers",
            _ => $"{Flag.Noise} gaussian",
        };
        string regressors = string.Join(',', outline.Regressors);
        (bool IsOn, string Flag)[] flags =
        [
            (outline.IsLogarithmic, Flag.Log),
            (outline.IsCounted, Flag.Counts),
            ((outline.LowerBound ?? outline.UpperBound) is not null,
                FormattableString.Invariant($"{Flag.Bounds} {outline.LowerBound},{outline.UpperBound}")),
            (true, $"{Flag.Trend} {(outline.HasSlope ? 2 : 1)}"),
            (outline.IsDamped, Flag.Damped),
            .. outline.Seasons.Select(season => (true, $"{Flag.Seasonal} {season}")),
            (outline.AutoregressiveOrder > 0, $"{Flag.Ar} {outline.AutoregressiveOrder}"),
            (regressors.Length > 0,
                $"{Flag.Regressors} {(regressors.All(IsPlain) ? regressors : $"'{regressors.Replace("'", "'\\''")}'")}"),
            (outline.IsIrregular, Flag.Irregular),
            (noise.Length > 0, noise),
            (outline.Events.Contains(EventKind.Slope), Flag.SlopeChanges),
            (outline.Events.Contains(EventKind.Noise), Flag.NoiseChanges),
            (outline.Events.Contains(EventKind.Episode), Flag.Episodes),
            (outline.LearnsNoise, Flag.LearntNoise),
            (outline.FindsTurns, Flag.Turns),
        ];
        return string.Join(' ', flags.Where(each => each.IsOn).Select(each => each.Flag));
    }

    /// <summary>
    /// The seasons that decide which times are steps. Without any, a call that release 1.0.0 knew keeps its rows, and a chosen
    /// structure, or the flags that repeat one, leave out the times that are always closed.
    /// </summary>
    public static double[]? Calendar(Outline outline, bool isAuto) =>
        outline.Seasons.Count > 0 || isAuto || outline.FindsTurns ? [.. outline.Seasons.Select(season => season.Period)] : null;

    /// <summary>The structure for one series, with each period in that series' steps.</summary>
    public Structure For(Series series, Action<string> say)
    {
        Season InSteps(Season season)
        {
            double steps = Math.Round(series.InSteps(season.Period), double.IsInteger(season.Period) && season.Harmonics is null ? 0 : 2);
            if (Math.Abs(steps - season.Period) < 0.01)
            {
                return season;
            }

            say($"a season of {Words.Number(season.Period)} is {Words.Number(steps)} steps in the calendar");
            return new(steps, season.Harmonics is int harmonics ? Math.Min(harmonics, (int)(steps / 2)) : null);
        }

        Outline told = Told with { Seasons = [.. Told.Seasons.Select(InSteps)], Regressors = series.RegressorColumns };
        if (told.IsIrregular && series.Times is null)
        {
            throw new GmrException(Flag.Irregular, $"needs a column of times; name it with {Flag.Time}");
        }

        return IsAuto ? told.ToAutoStructure(series.Periods, HasTrend, series.Regressor, series.Times)
            : told.ToStructure(series.Regressor, series.Times);
    }

    private static bool IsPlain(char letter) => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.' or ',';

    private static double?[] BoundsOf(string text)
    {
        static double? Bound(string piece) => piece.Length == 0 ? null
            : double.TryParse(piece, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
        double?[] bounds = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), Bound);
        return bounds.Length == 2 && Array.TrueForAll(bounds, bound => double.IsFinite(bound ?? 0)) && !(bounds[0] >= bounds[1])
            ? bounds
            : throw new GmrException(Flag.Bounds,
                $"must be a lower and a higher number, either of which may be empty, as in 0,100 or 0,; not {Quoted.Text(text)}");
    }

    private static Season SeasonOf(string text, bool isIrregular)
    {
        string[] pieces = text.Split(':');
        bool hasPeriod =
            double.TryParse(pieces[0], NumberStyles.Float, CultureInfo.InvariantCulture, out double period) && double.IsFinite(period);
        int harmonics = 0;
        bool hasHarmonics = pieces.Length == 2 && int.TryParse(pieces[1], NumberStyles.None, CultureInfo.InvariantCulture, out harmonics);
        if (!hasPeriod || !(isIrregular ? period > 0 : period >= 2) || (pieces.Length > 1 && !hasHarmonics))
        {
            throw new GmrException(Flag.Seasonal,
                $"must be a period from 2, and may go on with a colon and harmonics, as in 12 or 365.25:6; not {Quoted.Text(text)}");
        }

        int most = (int)Math.Min(isIrregular ? int.MaxValue : period / 2, Limits.Dimension / 2);
        if (hasHarmonics && (harmonics < 1 || harmonics > most))
        {
            throw new GmrException(Flag.Seasonal, $"a period of {pieces[0]} can have from 1 to {most} harmonics, not {harmonics}");
        }

        if (!hasHarmonics && !isIrregular && double.IsInteger(period) && period > Limits.SeasonalPeriod)
        {
            throw new GmrException(Flag.Seasonal, $"a pattern of any shape must be from 2 to {Limits.SeasonalPeriod} steps; "
                + $"a longer one needs harmonics, as in {pieces[0]}:6");
        }

        return new(period, hasHarmonics ? harmonics : null);
    }
}
