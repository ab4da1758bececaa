using Keys = System.Collections.Generic.Dictionary<string, object>;

namespace Gmr.Functional.IO;

/// <summary>Reads a model's keys, and lays each regime's overrides over them.</summary>
internal static class ModelReader
{
    /// <summary>The keys that a regime may override.</summary>
    private static readonly string[] OfARegime =
        ["F", "H", "systemNoise", "observationNoise", "G", "stateOffset", "observationOffset", "D", "A", "motion", "sensor"];

    /// <summary>Keys that take one another's place.</summary>
    private static readonly (string One, string Other)[] Rivals = [("F", "A"), ("F", "motion"), ("H", "sensor")];

    public static StateSpaceModel Take(ref JsonCursor json)
    {
        JsonKeys keys = json.Object([.. OfARegime, "initial", "regimes", "dateUnit", "times", "firstTimedIndex"]);
        Keys given = TakeKeys(ref json, keys);
        StateSpaceModel model = given.GetValueOrDefault("regimes") is Keys regimes
            ? Switching(given, regimes, keys)
            : Build(given, keys, null);
        long first = (long?)given.GetValueOrDefault("firstTimedIndex") ?? 0;
        return given.GetValueOrDefault("times") is List<double> times
            ? Placed(() => model.WithTimes(times, first), keys, null)
            : model;
    }

    private static Keys TakeKeys(ref JsonCursor json, JsonKeys keys)
    {
        Keys given = [];
        while (json.NextKey(keys) is string key)
        {
            given[key] = key switch
            {
                "systemNoise" or "observationNoise" or "initial" => MixtureFile.Take(ref json),
                "A" => json.Matrix(),
                "motion" => FunctionJson.TakeMotion(ref json),
                "sensor" => FunctionJson.TakeSensor(ref json),
                "regimes" => TakeRegimes(ref json),
                "dateUnit" => UnitNamed(json.Text(), keys),
                "times" => json.List("steps", static (ref item) => item.Number()),
                "firstTimedIndex" => json.Count(),
                _ => (object)StepwiseJson.Take(ref json, StepwiseJson.IsOffset(key)),
            };
        }

        foreach ((string one, string other) in Rivals)
        {
            if (given.ContainsKey(one) && given.ContainsKey(other))
            {
                throw keys.Blame(new(other, $"takes the place of {one}, so give only one of them"));
            }
        }

        return given;
    }

    private static Keys TakeRegimes(ref JsonCursor json)
    {
        string[] required = ["initial", "transitions", "overrides"];
        JsonKeys keys = json.Object(required);
        Keys given = [];
        while (json.NextKey(keys) is string key)
        {
            given[key] = key switch
            {
                "initial" => json.Vector(),
                "transitions" => json.Matrix(),
                _ => (object)json.List("regimes", static (ref item) => TakeOverrides(ref item)),
            };
        }

        return Array.Find(required, key => !given.ContainsKey(key)) is string absent ? throw keys.Missing(absent) : given;
    }

    private static Keys TakeOverrides(ref JsonCursor json)
    {
        JsonKeys keys = json.Object([.. OfARegime, "initial"]);
        Keys given = TakeKeys(ref json, keys);
        return given.ContainsKey("initial")
            ? throw keys.Blame(new("initial", "cannot be overridden, since the regimes share one initial state"))
            : given;
    }

    private static StateSpaceModel Switching(Keys shared, Keys regimes, JsonKeys keys)
    {
        List<Keys> overrides = (List<Keys>)regimes["overrides"];
        StateSpaceModel[] models = [.. overrides.Select((own, index) => Build(Overridden(shared, own), keys, $"regime {index + 1}"))];
        ImmutableVector initial = (ImmutableVector)regimes["initial"];
        return Placed(() => StateSpaceModel.Switching(initial, (ImmutableMatrix)regimes["transitions"], models), keys, null);
    }

    private static Keys Overridden(Keys shared, Keys own)
    {
        bool IsReplaced(string key) =>
            own.ContainsKey(key) || own.Keys.Any(other => Rivals.Contains((key, other)) || Rivals.Contains((other, key)));

        return new(shared.Where(entry => !IsReplaced(entry.Key)).Concat(own));
    }

    private static StateSpaceModel Build(Keys given, JsonKeys keys, string? regime)
    {
        T? Optional<T>(string key)
            where T : class => (T?)given.GetValueOrDefault(key);

        ImmutableMatrix? rates = Optional<ImmutableMatrix>("A");
        StateFunction? motion = Optional<StateFunction>("motion") ?? Optional<Stepwise>("F");
        if (rates is null && motion is null)
        {
            throw keys.Missing("F");
        }

        StateFunction sensor = Optional<StateFunction>("sensor") ?? Optional<Stepwise>("H") ?? throw keys.Missing("H");
        Mixture system = Optional<Mixture>("systemNoise") ?? throw keys.Missing("systemNoise");
        Mixture noise = Optional<Mixture>("observationNoise") ?? throw keys.Missing("observationNoise");
        Mixture initial = Optional<Mixture>("initial") ?? throw keys.Missing("initial");
        Stepwise? gain = Optional<Stepwise>("G");
        DateUnit? unit = (DateUnit?)given.GetValueOrDefault("dateUnit");
        if (rates is null && unit is not null)
        {
            throw keys.Blame(new("dateUnit", "is the unit of the rates A, which this model does not have"));
        }

        return Placed(Assemble, keys, regime);

        StateSpaceModel Assemble()
        {
            StateSpaceModel model = rates is null
                ? StateSpaceModel.Nonlinear(motion!, sensor, system, noise, initial, gain)
                : StateSpaceModel.Continuous(rates, sensor, system, noise, initial, gain, unit ?? DateUnit.Day);
            return (rates is null || motion is null ? model : model.WithMotion(motion))
                .With(stateOffset: Optional<Stepwise>("stateOffset"), observationOffset: Optional<Stepwise>("observationOffset"))
                .WithObservationNoiseGain(Optional<Stepwise>("D"));
        }
    }

    private static DateUnit UnitNamed(string name, JsonKeys keys) => ModelWriter.UnitNames.Contains(name)
        ? (DateUnit)Array.IndexOf(ModelWriter.UnitNames, name)
        : throw keys.Blame(new("dateUnit", $"must be day, hour, minute or second, not {Quoted.Text(name)}"));

    private static StateSpaceModel Placed(Func<StateSpaceModel> build, JsonKeys keys, string? regime)
    {
        try
        {
            return build();
        }
        catch (GmrException fault)
        {
            throw keys.Blame(regime is null ? fault : fault.Within(regime));
        }
    }
}
