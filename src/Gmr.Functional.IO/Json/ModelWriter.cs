using Keys = System.Collections.Generic.OrderedDictionary<string, object>;

namespace Gmr.Functional.IO;

/// <summary>Writes a model's keys, in the oldest format version that has them all.</summary>
internal static class ModelWriter
{
    /// <summary>In the order of <see cref="DateUnit"/>.</summary>
    public static string[] UnitNames { get; } = ["day", "hour", "minute", "second"];

    public static int VersionOf(StateSpaceModel model) => model switch
    {
        { Family: not null } => 3,
        { IsPlain: false } or { ObservationNoiseGain: not null } => 2,
        _ => 1,
    };

    public static void Put(JsonSink json, StateSpaceModel model)
    {
        json.NeedVersion(VersionOf(model));
        Keys[] regimes = [.. (model.Regimes?.Models ?? [model]).Select(KeysOf)];
        Keys shared = new(regimes[0].Where(entry => Array.TrueForAll(regimes, own => own.ContainsKey(entry.Key))));
        PutKeys(json, shared);
        json.Object("initial", inner => MixtureFile.Put(inner, model.Initial));
        if (model.Rates is not null)
        {
            PutClock(json, model);
        }

        if (model.Regimes is Regimes chain)
        {
            json.Object("regimes", inner =>
            {
                inner.Vector("initial", chain.Initial);
                inner.Matrix("transitions", chain.Transitions);
                inner.Objects("overrides", regimes, own => PutKeys(inner, own.Where(entry => !shared.Contains(entry))));
            });
        }
    }

    private static Keys KeysOf(StateSpaceModel model)
    {
        (string Key, object? Value)[] all =
        [
            ("F", model.Rates is null && model.Motion is null ? model.Transition : null),
            ("A", model.Rates),
            ("motion", model.Motion),
            ("G", model.NoiseGain),
            ("H", model.Sensor is null ? model.Observation : null),
            ("sensor", model.Sensor),
            ("D", model.ObservationNoiseGain),
            ("stateOffset", model.StateOffset),
            ("observationOffset", model.ObservationOffset),
            ("systemNoise", model.SystemNoise),
            ("observationNoise", model.Family is not null && model.ObservationNoise == FamilyJson.NoNoise ? null : model.ObservationNoise),
            ("family", model.Family),
        ];
        return new(all.Where(entry => entry.Value is not null).Select(entry => KeyValuePair.Create(entry.Key, entry.Value!)));
    }

    private static void PutKeys(JsonSink json, IEnumerable<KeyValuePair<string, object>> keys)
    {
        foreach ((string key, object value) in keys)
        {
            switch (value)
            {
                case Stepwise offset when StepwiseJson.IsOffset(key): StepwiseJson.PutOffset(json, key, offset); break;
                case Stepwise matrix: StepwiseJson.PutMatrix(json, key, matrix); break;
                case ImmutableMatrix rates: json.Matrix(key, rates); break;
                case StateFunction function: FunctionJson.Put(json, key, function); break;
                case Family family: json.Object(key, inner => FamilyJson.Put(inner, family)); break;
                default: json.Object(key, inner => MixtureFile.Put(inner, (Mixture)value)); break;
            }
        }
    }

    private static void PutClock(JsonSink json, StateSpaceModel model)
    {
        json.Text("dateUnit", UnitNames[(int)model.DateUnit]);
        if (model.Times is not null)
        {
            json.Vector("times", model.Times.ToArray());
        }

        if (model.FirstTimedIndex > 0)
        {
            json.Count("firstTimedIndex", model.FirstTimedIndex);
        }
    }
}
