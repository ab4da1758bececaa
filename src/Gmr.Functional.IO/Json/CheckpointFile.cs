using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>
/// A filter's state as JSON, from which it goes on exactly as if it had never stopped. The file remembers the model and
/// the options, and refuses to resume under others. A function of your own is known by its values about the state.
/// Criteria of your own cannot be told from one another.
/// </summary>
public static class CheckpointFile
{
    /// <summary>The state in a file, for the model and options that it was saved with.</summary>
    /// <exception cref="GmrException">
    /// The file cannot be read, is not a valid checkpoint, or belongs to another model or other options.
    /// </exception>
    public static FilterState Read(string path, StateSpaceModel model, FilterOptions options) =>
        From(JsonSource.FromFile(path), model, options).State;

    /// <summary>The state in JSON text, for the model and options that it was saved with.</summary>
    /// <exception cref="GmrException">The text is not a valid checkpoint, or belongs to another model or other options.</exception>
    public static FilterState Parse(string json, StateSpaceModel model, FilterOptions options) =>
        From(JsonSource.FromText(json), model, options).State;

    /// <summary>Replaces the file whole or not at all.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, FilterState state, StateSpaceModel model, FilterOptions options) =>
        JsonSink.Save(path, json => Put(json, state, model, options, []));

    /// <summary>The text that <see cref="Write"/> saves.</summary>
    public static string Format(FilterState state, StateSpaceModel model, FilterOptions options) =>
        JsonSink.ToText(json => Put(json, state, model, options, []));

    /// <summary><see cref="Read"/>, with failure as a value.</summary>
    public static Fin<FilterState> TryRead(string path, StateSpaceModel model, FilterOptions options) =>
        Attempt.Run(() => Read(path, model, options));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<FilterState> TryParse(string json, StateSpaceModel model, FilterOptions options) =>
        Attempt.Run(() => Parse(json, model, options));

    /// <summary>The state of each series in a file that holds many, given the model for each name.</summary>
    /// <exception cref="GmrException">As for <see cref="Read"/>.</exception>
    public static IReadOnlyDictionary<string, FilterState> ReadMany(
        string path, Func<string, StateSpaceModel> modelOf, FilterOptions options) =>
        JointCheckpoint.From(JsonSource.FromFile(path), modelOf, options)
            .ToDictionary(each => each.Key, each => each.Value.State).AsReadOnly();

    /// <summary>Saves the states of many series under their names, all together or none.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void WriteMany(
        string path, IReadOnlyDictionary<string, FilterState> states, Func<string, StateSpaceModel> modelOf, FilterOptions options)
    {
        IEnumerable<KeyValuePair<string, SavedState>> saved =
            states.Select(each => KeyValuePair.Create(each.Key, new SavedState(each.Value, [])));
        JsonSink.Save(path, json => JointCheckpoint.Put(json, saved, modelOf, options));
    }

    internal static SavedState From(JsonSource source, StateSpaceModel model, FilterOptions options)
    {
        JsonCursor json = source.Open("checkpoint");
        return Take(ref json, model, options);
    }

    internal static SavedState Take(ref JsonCursor json, StateSpaceModel model, FilterOptions options)
    {
        string[] known =
        [
            "modelDigest", "maxComponents", "criterion", "stepCount", "logLikelihood", "logWeights", "means", "covariances",
            "times", "stateTime", "componentRegimes", "negligibleCost", FunctionProbes.Key,
        ];
        JsonKeys keys = json.Object(known, static (ref value, key) => key switch
        {
            "modelDigest" or "criterion" => value.Text(),
            "maxComponents" or "stepCount" => value.Count(),
            "times" => value.List("times", static (ref item) => item.Text()),
            "componentRegimes" => value.List("components", static (ref item) => item.SmallCount()),
            "logWeights" => value.List("components", static (ref item) => item.Number()),
            "means" => value.List("components", static (ref item) => item.Vector()),
            "covariances" => value.List("components", static (ref item) => item.Matrix()),
            FunctionProbes.Key => value.List("values", static (ref item) => item.AtNull ? double.NaN : item.Number()),
            _ => value.Number(),
        });
        FilterState state = StateOf(keys);
        return Mismatch(keys, state, model, options) is string other
            ? throw new GmrException(keys.Source.Name, $"was saved with {other}; resume it with the same model and options")
            : new(state, keys.Optional<List<string>>("times") ?? []);
    }

    internal static void Put(
        JsonSink json, FilterState state, StateSpaceModel model, FilterOptions options, IReadOnlyCollection<string> times)
    {
        bool needsNewKeys = state.Time is not null || state.ComponentRegimes is not null || options.NegligibleCost > 0;
        json.NeedVersion(Math.Max(needsNewKeys ? 2 : 1, ModelWriter.VersionOf(model)));
        json.Text("modelDigest", ModelDigest.Of(model, state.StepCount));
        double[] probes = FunctionProbes.Of(model, state);
        if (probes.Length > 0)
        {
            json.Vector(FunctionProbes.Key, probes);
        }

        json.Count("maxComponents", options.MaxComponents);
        if (options.NegligibleCost > 0)
        {
            json.Number("negligibleCost", options.NegligibleCost);
        }

        json.Text("criterion", NameOf(options));
        json.Count("stepCount", state.StepCount);
        if (times.Count > 0)
        {
            json.Texts("times", times);
        }

        if (state.Time is double time)
        {
            json.Number("stateTime", time);
        }

        if (state.ComponentRegimes is IReadOnlyList<int> regimes)
        {
            json.Vector("componentRegimes", [.. regimes.Select(regime => (double)regime)]);
        }

        json.Number("logLikelihood", state.LogLikelihood);
        json.Vector("logWeights", state.LogWeights);
        MixtureFile.PutShapes(json, state.Mixture);
    }

    private static FilterState StateOf(JsonKeys keys)
    {
        long stepCount = keys.Required<long>("stepCount");
        double logLikelihood = keys.Required<double>("logLikelihood");
        List<double> logWeights = keys.Required<List<double>>("logWeights");
        List<ImmutableVector> means = keys.Required<List<ImmutableVector>>("means");
        List<ImmutableMatrix> covariances = keys.Required<List<ImmutableMatrix>>("covariances");
        return keys.Blaming(() =>
        {
            FilterState state = FilterState.Restore(stepCount, logLikelihood, logWeights, means, covariances);
            state = keys.Has("stateTime") ? state.WithTime(keys.Required<double>("stateTime")) : state;
            return keys.Has("componentRegimes") ? state.WithRegimes(keys.Required<List<int>>("componentRegimes")) : state;
        });
    }

    private static string? Mismatch(JsonKeys keys, FilterState state, StateSpaceModel model, FilterOptions options)
    {
        long most = keys.Required<long>("maxComponents");
        string criterion = keys.Required<string>("criterion");
        double negligibleCost = keys.Optional<double>("negligibleCost");
        string keeping = negligibleCost > 0 ? "as many components as needed" : "a fixed number of components";
        int size = state.Mixture.Dimension;
        List<double>? probes = keys.Optional<List<double>>(FunctionProbes.Key);
        return keys.Required<string>("modelDigest") != ModelDigest.Of(model, state.StepCount) ? "another model"
            : most != options.MaxComponents ? $"at most {most} components, not {options.MaxComponents}"
            : negligibleCost != options.NegligibleCost ? $"another rule of merging, which kept {keeping}"
            : criterion != NameOf(options) ? $"the criterion {Quoted.Text(criterion)}, not \"{NameOf(options)}\""
            : size != model.StateDimension ? $"a state of {size} coordinates, not {model.StateDimension}"
            : probes is null || FunctionProbes.Agree(probes, FunctionProbes.Of(model, state)) ? null
            : "another model, whose function gave other values";
    }

    private static string NameOf(FilterOptions options) => Criteria.NameOf(options.Criterion) ?? "custom";
}
