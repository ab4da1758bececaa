namespace Gmr.Functional.IO;

/// <summary>Reads a model's keys, and lays each regime's overrides over them.</summary>
internal static class ModelReader
{
    /// <summary>The keys that a regime may override.</summary>
    private static readonly string[] OfARegime =
        ["F", "H", "systemNoise", "observationNoise", "G", "stateOffset", "observationOffset", "D", "A", "motion", "sensor", "family"];

    /// <summary>Keys that take one another's place.</summary>
    private static readonly (string One, string Other)[] Rivals = [("F", "A"), ("F", "motion"), ("H", "sensor")];

    public static StateSpaceModel Take(ref JsonCursor json)
    {
        JsonKeys keys = TakeKeys(ref json, [.. OfARegime, "initial", "regimes", "dateUnit", "times", "firstTimedIndex"]);
        StateSpaceModel model = keys.Has("regimes") ? Switching(keys, keys.Required<JsonKeys>("regimes")) : Build(keys, null);
        List<double>? times = keys.Optional<List<double>>("times");
        return times is null ? model : keys.Blaming(() => model.WithTimes(times, keys.Optional<long>("firstTimedIndex")));
    }

    private static JsonKeys TakeKeys(ref JsonCursor json, string[] known)
    {
        JsonKeys keys = json.Object(known, static (ref value, key) => key switch
        {
            "systemNoise" or "observationNoise" or "initial" => MixtureFile.Take(ref value),
            "A" => value.Matrix(),
            "motion" => FunctionJson.TakeMotion(ref value),
            "sensor" => FunctionJson.TakeSensor(ref value),
            "family" => FamilyJson.Take(ref value),
            "regimes" => value.Object(["initial", "transitions", "overrides"], TakeOfChain),
            "dateUnit" => value.Text(),
            "times" => value.List("steps", static (ref item) => item.Number()),
            "firstTimedIndex" => value.Count(),
            _ => (object)StepwiseJson.Take(ref value, StepwiseJson.IsOffset(key)),
        });
        (string? one, string other) = Array.Find(Rivals, pair => keys.Has(pair.One) && keys.Has(pair.Other));
        return one is null ? keys : throw keys.Blame(other, $"takes the place of {one}, so give only one of them");
    }

    private static object TakeOfChain(ref JsonCursor json, string key) => key switch
    {
        "initial" => json.Vector(),
        "transitions" => json.Matrix(),
        _ => json.List("regimes", TakeOverrides),
    };

    private static JsonKeys TakeOverrides(ref JsonCursor json)
    {
        JsonKeys keys = TakeKeys(ref json, [.. OfARegime, "initial"]);
        return keys.Has("initial") ? throw keys.Blame("initial", "cannot be overridden, since the regimes share one initial state") : keys;
    }

    private static StateSpaceModel Switching(JsonKeys shared, JsonKeys chain)
    {
        ImmutableVector initial = chain.Required<ImmutableVector>("initial");
        ImmutableMatrix transitions = chain.Required<ImmutableMatrix>("transitions");
        List<JsonKeys> overrides = chain.Required<List<JsonKeys>>("overrides");
        StateSpaceModel[] models = [.. overrides.Select((own, index) => Build(Overridden(shared, own), $"regime {index + 1}"))];
        return shared.Blaming(() => StateSpaceModel.Switching(initial, transitions, models));
    }

    private static JsonKeys Overridden(JsonKeys shared, JsonKeys own)
    {
        bool IsReplaced(string key) =>
            own.Values.Keys.Any(other => other == key || Rivals.Contains((key, other)) || Rivals.Contains((other, key)));

        return shared with { Values = new(shared.Values.Where(entry => !IsReplaced(entry.Key)).Concat(own.Values)) };
    }

    private static StateSpaceModel Build(JsonKeys keys, string? regime)
    {
        ImmutableMatrix? rates = keys.Optional<ImmutableMatrix>("A");
        StateFunction? motion = keys.Optional<StateFunction>("motion") ?? (rates is null ? keys.Required<Stepwise>("F") : null);
        StateFunction sensor = keys.Optional<StateFunction>("sensor") ?? keys.Required<Stepwise>("H");
        Mixture system = keys.Required<Mixture>("systemNoise");
        Family? family = keys.Optional<Family>("family");
        Mixture noise = family is null || keys.Has("observationNoise") ? keys.Required<Mixture>("observationNoise") : FamilyJson.NoNoise;
        Mixture initial = keys.Required<Mixture>("initial");
        Stepwise? gain = keys.Optional<Stepwise>("G");
        DateUnit unit = keys.Has("dateUnit") ? UnitOf(keys) : DateUnit.Day;
        return keys.Blaming(Assemble, regime);

        StateSpaceModel Assemble()
        {
            StateSpaceModel model = rates is null
                ? StateSpaceModel.Nonlinear(motion!, sensor, system, noise, initial, gain)
                : StateSpaceModel.Continuous(rates, sensor, system, noise, initial, gain, unit);
            return (rates is null || motion is null ? model : model.WithMotion(motion))
                .With(stateOffset: keys.Optional<Stepwise>("stateOffset"), observationOffset: keys.Optional<Stepwise>("observationOffset"))
                .WithObservationNoiseGain(keys.Optional<Stepwise>("D"))
                .WithFamily(family);
        }
    }

    private static DateUnit UnitOf(JsonKeys keys)
    {
        string name = keys.Required<string>("dateUnit");
        int unit = Array.IndexOf(ModelWriter.UnitNames, name);
        return unit < 0 ? throw keys.Blame("dateUnit", $"must be day, hour, minute or second, not {Quoted.Text(name)}")
            : keys.Has("A") ? (DateUnit)unit
            : throw keys.Blame("dateUnit", "is the unit of the rates A, which this model does not have");
    }
}
