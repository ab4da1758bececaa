namespace Gmr.Functional.IO;

/// <summary>Reads back what <see cref="FitWriter"/> writes.</summary>
internal static class FitReader
{
    public static SavedFit Take(ref JsonCursor json)
    {
        // The output of smooth, filter and forecast is a fit too, with more beside it.
        JsonKeys keys = json.Object(
            "model", "logLikelihood", "aic", "converged", "parameters", "structure", "coefficients", "diagnostics", "candidates",
            "flags", "estimatedError", "events", "minorEvents", "steps");
        StateSpaceModel? model = null;
        Outline? outline = null;
        List<FittedParameter> parameters = [];
        while (json.NextKey(keys) is string key)
        {
            switch (key)
            {
                case "model": model = ModelReader.Take(ref json); break;
                case "structure": outline = TakeOutline(ref json); break;
                case "parameters" when !json.AtEmptyList: parameters = json.List("parameters", TakeParameter); break;
                default: json.Skip(); break;
            }
        }

        return new(model ?? throw keys.Missing("model"), outline, parameters.AsReadOnly());
    }

    private static FittedParameter TakeParameter(ref JsonCursor json)
    {
        JsonKeys keys = json.Object("name", "value", "standardError");
        (string? name, double? value, double? error) = (null, null, null);
        while (json.NextKey(keys) is string key)
        {
            switch (key)
            {
                case "name": name = json.Text(); break;
                case "value": value = json.Number(); break;
                default: error = json.AtNull ? null : json.Number(); break;
            }
        }

        return new(name ?? throw keys.Missing("name"), value ?? throw keys.Missing("value")) { StandardError = error };
    }

    private static Outline TakeOutline(ref JsonCursor json)
    {
        JsonKeys keys = json.Object("log", "slope", "damped", "seasons", "ar", "regressors", "irregular", "events", "turns");
        Outline outline = new();
        while (json.NextKey(keys) is string key)
        {
            outline = key switch
            {
                "log" => outline with { IsLogarithmic = json.Flag() },
                "slope" => outline with { HasSlope = json.Flag() },
                "damped" => outline with { IsDamped = json.Flag() },
                "irregular" => outline with { IsIrregular = json.Flag() },
                "turns" => outline with { FindsTurns = json.Flag() },
                "ar" => outline with { AutoregressiveOrder = Small(json.Count()) },
                "seasons" => outline with { Seasons = Items(ref json, "seasons", TakeSeason) },
                "regressors" => outline with { Regressors = Items(ref json, "names", static (ref item) => item.Text()) },
                _ => outline with { Events = [.. Items(ref json, "kinds", static (ref item) => item.Text()).Select(name => KindNamed(name, keys))] },
            };
        }

        return outline;
    }

    private static Season TakeSeason(ref JsonCursor json)
    {
        JsonKeys keys = json.Object("period", "harmonics");
        (double? period, int? harmonics) = (null, null);
        while (json.NextKey(keys) is string key)
        {
            switch (key)
            {
                case "period": period = json.Number(); break;
                default: harmonics = Small(json.Count()); break;
            }
        }

        return new(period ?? throw keys.Missing("period"), harmonics);
    }

    private static List<T> Items<T>(ref JsonCursor json, string noun, JsonCursor.Item<T> item)
    {
        if (!json.AtEmptyList)
        {
            return json.List(noun, item);
        }

        json.Skip();
        return [];
    }

    private static int Small(long count) => (int)Math.Min(count, int.MaxValue);

    private static EventKind KindNamed(string name, JsonKeys keys) =>
        Enum.GetValues<EventKind>().Where(kind => FitWriter.NameOf(kind) == name).Cast<EventKind?>().FirstOrDefault()
        ?? throw keys.Blame(new("events", $"{Quoted.Text(name)} is not a kind of event"));
}
