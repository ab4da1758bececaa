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
        WholeFile.Write(path, JsonSink.ToBytes(json => Put(json, state, model, options, [])));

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
        WholeFile.Write(path, JsonSink.ToBytes(json => JointCheckpoint.Put(json, saved, modelOf, options)));
    }

    internal static SavedState From(JsonSource source, StateSpaceModel model, FilterOptions options)
    {
        JsonCursor json = source.Open("checkpoint");
        return Take(ref json, source.Name, model, options);
    }

    internal static SavedState Take(ref JsonCursor json, string file, StateSpaceModel model, FilterOptions options)
    {
        string[] required =
            ["modelDigest", "maxComponents", "criterion", "stepCount", "logLikelihood", "logWeights", "means", "covariances"];
        JsonKeys keys = json.Object([.. required, "times", "stateTime", "componentRegimes", "negligibleCost", FunctionProbes.Key]);
        double negligibleCost = 0;
        double? time = null;
        List<int>? regimes = null;
        List<double>? probes = null;
        (string digest, string criterion, List<string> times, long maxComponents, long stepCount, double logLikelihood) =
            ("", "", [], 0, 0, 0);
        (List<double> logWeights, List<ImmutableVector> means, List<ImmutableMatrix> covariances) = ([], [], []);
        while (json.NextKey(keys) is string key)
        {
            switch (key)
            {
                case "modelDigest": digest = json.Text(); break;
                case "maxComponents": maxComponents = json.Count(); break;
                case "criterion": criterion = json.Text(); break;
                case "stepCount": stepCount = json.Count(); break;
                case "times": times = json.List("times", static (ref item) => item.Text()); break;
                case "negligibleCost": negligibleCost = json.Number(); break;
                case "stateTime": time = json.Number(); break;
                case "componentRegimes": regimes = json.List("components", static (ref item) => item.SmallCount()); break;
                case FunctionProbes.Key: probes = json.List("values", static (ref item) => item.AtNull ? double.NaN : item.Number()); break;
                case "logLikelihood": logLikelihood = json.Number(); break;
                case "logWeights": logWeights = json.List("components", static (ref item) => item.Number()); break;
                case "means": means = json.List("components", static (ref item) => item.Vector()); break;
                default: covariances = json.List("components", static (ref item) => item.Matrix()); break;
            }
        }

        keys.Require(required);
        string keeping = negligibleCost > 0 ? "as many components as needed" : "a fixed number of components";
        string? mismatch = digest switch
        {
            _ when digest != ModelDigest.Of(model, stepCount) => "another model",
            _ when maxComponents != options.MaxComponents => $"at most {maxComponents} components, not {options.MaxComponents}",
            _ when negligibleCost != options.NegligibleCost => $"another rule of merging, which kept {keeping}",
            _ when criterion != NameOf(options) => $"the criterion {Quoted.Text(criterion)}, not \"{NameOf(options)}\"",
            _ when means[0].Count != model.StateDimension => $"a state of {means[0].Count} coordinates, not {model.StateDimension}",
            _ => null,
        };
        if (mismatch is not null)
        {
            throw SavedWith(mismatch);
        }

        FilterState state = keys.Blaming(() =>
        {
            FilterState restored = FilterState.Restore(stepCount, logLikelihood, logWeights, means, covariances);
            restored = time is null ? restored : restored.WithTime(time.Value);
            return regimes is null ? restored : restored.WithRegimes(regimes);
        });
        return probes is null || FunctionProbes.Agree(probes, FunctionProbes.Of(model, state))
            ? new(state, times)
            : throw SavedWith("another model, whose function gave other values");

        GmrException SavedWith(string what) => new(file, $"was saved with {what}; resume it with the same model and options");
    }

    internal static void Put(
        JsonSink json, FilterState state, StateSpaceModel model, FilterOptions options, IReadOnlyCollection<string> times)
    {
        bool needsNewKeys = state.Time is not null || state.ComponentRegimes is not null || options.NegligibleCost > 0;
        json.NeedVersion(needsNewKeys ? 2 : ModelWriter.VersionOf(model));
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

    private static string NameOf(FilterOptions options) => Criteria.NameOf(options.Criterion) ?? "custom";
}
