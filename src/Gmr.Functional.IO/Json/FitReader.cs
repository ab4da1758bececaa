namespace Gmr.Functional.IO;

/// <summary>Reads back what <see cref="FitWriter"/> writes.</summary>
internal static class FitReader
{
    public static SavedFit Take(ref JsonCursor json)
    {
        // The output of smooth, filter and forecast is a fit too, with more beside it.
        string[] known =
        [
            "model", "logLikelihood", "aic", "converged", "parameters", "structure", "coefficients", "diagnostics", "candidates",
            "flags", "smoother", "estimatedError", "events", "minorEvents", "turns", "steps",
        ];
        JsonKeys keys = json.Object(known, static (ref value, key) => key switch
        {
            "model" => ModelReader.Take(ref value),
            "structure" => TakeOutline(ref value),
            "parameters" => value.ListOrNone("parameters", TakeParameter),
            _ => value.Skip(),
        });
        List<FittedParameter> parameters = keys.Optional<List<FittedParameter>>("parameters") ?? [];
        return new(keys.Required<StateSpaceModel>("model"), keys.Optional<Outline>("structure"), parameters.AsReadOnly());
    }

    private static FittedParameter TakeParameter(ref JsonCursor json)
    {
        JsonKeys keys = json.Object(["name", "value", "standardError"], static (ref value, key) =>
            key == "name" ? value.Text() : key == "standardError" && value.AtNull ? null : value.Number());
        return new(keys.Required<string>("name"), keys.Required<double>("value"))
        {
            StandardError = keys.Optional<double?>("standardError"),
        };
    }

    private static Outline TakeOutline(ref JsonCursor json)
    {
        string[] known =
        [
            "log", "slope", "damped", "seasons", "ar", "regressors", "irregular", "events", "turns", "counts", "lowerBound", "upperBound",
            "lowerBoundChances", "upperBoundChances", "learntNoise",
        ];
        JsonKeys keys = json.Object(known, static (ref value, key) => key switch
        {
            "lowerBound" or "upperBound" => value.AtNull ? null : value.Number(),
            "lowerBoundChances" or "upperBoundChances" => value.ListOrNone("chances", static (ref item) => item.Number()),
            "ar" => value.SmallCount(),
            "seasons" => value.ListOrNone("seasons", TakeSeason),
            "regressors" or "events" => value.ListOrNone("names", static (ref item) => item.Text()),
            _ => value.Flag(),
        });
        return new()
        {
            IsLogarithmic = keys.Optional<bool>("log"),
            IsCounted = keys.Optional<bool>("counts"),
            LowerBound = keys.Optional<double?>("lowerBound"),
            UpperBound = keys.Optional<double?>("upperBound"),
            LowerBoundChances = keys.Optional<List<double>>("lowerBoundChances") ?? [],
            UpperBoundChances = keys.Optional<List<double>>("upperBoundChances") ?? [],
            LearnsNoise = keys.Optional<bool>("learntNoise"),
            HasSlope = keys.Optional<bool>("slope"),
            IsDamped = keys.Optional<bool>("damped"),
            IsIrregular = keys.Optional<bool>("irregular"),
            FindsTurns = keys.Optional<bool>("turns"),
            AutoregressiveOrder = keys.Optional<int>("ar"),
            Seasons = keys.Optional<List<Season>>("seasons") ?? [],
            Regressors = keys.Optional<List<string>>("regressors") ?? [],
            Events = keys.Optional<List<string>>("events")?.ConvertAll(name => KindNamed(name, keys)) ?? [],
        };
    }

    private static Season TakeSeason(ref JsonCursor json)
    {
        JsonKeys keys = json.Object(
            ["period", "harmonics"], static (ref value, key) => key == "period" ? value.Number() : (object)value.SmallCount());
        return new(keys.Required<double>("period"), keys.Optional<int?>("harmonics"));
    }

    private static EventKind KindNamed(string name, JsonKeys keys) =>
        Enum.GetValues<EventKind>().Where(kind => FitWriter.NameOf(kind) == name).Cast<EventKind?>().FirstOrDefault()
        ?? throw keys.Blame("events", $"{Quoted.Text(name)} is not a kind of event");
}
