using System.Buffers.Binary;
using System.Security.Cryptography;
using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>
/// A filter's state as JSON, from which it goes on exactly as if it had never stopped. The file remembers the model and
/// the options, and refuses to resume under others. Criteria of your own cannot be told from one another.
/// </summary>
public static class CheckpointFile
{
    /// <summary>The state in a file, for the model and options that it was saved with.</summary>
    /// <exception cref="GmrException">The file cannot be read, is not a valid checkpoint, or belongs to another model or other options.</exception>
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
    public static Fin<FilterState> TryRead(string path, StateSpaceModel model, FilterOptions options) => Attempt.Run(() => Read(path, model, options));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<FilterState> TryParse(string json, StateSpaceModel model, FilterOptions options) => Attempt.Run(() => Parse(json, model, options));

    /// <summary>The state of each series in a file that holds many, as <c>gmr filter --by</c> saves it.</summary>
    /// <exception cref="GmrException">As for <see cref="Read"/>.</exception>
    public static IReadOnlyDictionary<string, FilterState> ReadMany(string path, StateSpaceModel model, FilterOptions options) =>
        JointCheckpoint.From(JsonSource.FromFile(path), model, options).ToDictionary(each => each.Key, each => each.Value.State).AsReadOnly();

    /// <summary>Saves the states of many series under their names, all together or none.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void WriteMany(string path, IReadOnlyDictionary<string, FilterState> states, StateSpaceModel model, FilterOptions options)
    {
        IEnumerable<KeyValuePair<string, SavedState>> saved = states.Select(each => KeyValuePair.Create(each.Key, new SavedState(each.Value, [])));
        WholeFile.Write(path, JsonSink.ToBytes(json => JointCheckpoint.Put(json, saved, model, options)));
    }

    internal static SavedState From(JsonSource source, StateSpaceModel model, FilterOptions options)
    {
        JsonCursor json = source.Open("checkpoint");
        return Take(ref json, source.Name, model, options);
    }

    internal static SavedState Take(ref JsonCursor json, string file, StateSpaceModel model, FilterOptions options)
    {
        string[] required = ["modelDigest", "maxComponents", "criterion", "stepCount", "logLikelihood", "logWeights", "means", "covariances"];
        JsonKeys keys = json.Object([.. required, "times"]);
        (string digest, string criterion, List<string> times, long maxComponents, long stepCount, double logLikelihood) = ("", "", [], 0, 0, 0);
        (List<double> logWeights, List<ImmutableVector> means, List<ImmutableMatrix> covariances) = ([], [], []);
        List<string> absent = [.. required];
        while (json.NextKey(keys) is string key)
        {
            absent.Remove(key);
            switch (key)
            {
                case "modelDigest": digest = json.Text(); break;
                case "maxComponents": maxComponents = json.Count(); break;
                case "criterion": criterion = json.Text(); break;
                case "stepCount": stepCount = json.Count(); break;
                case "times": times = json.List("times", static (ref item) => item.Text()); break;
                case "logLikelihood": logLikelihood = json.Number(); break;
                case "logWeights": logWeights = json.List("components", static (ref item) => item.Number()); break;
                case "means": means = MixtureFile.TakeMeans(ref json); break;
                default: covariances = MixtureFile.TakeCovariances(ref json); break;
            }
        }

        string? mismatch =
            absent.Count > 0 ? throw keys.Missing(absent[0])
            : digest != Digest(model, stepCount) ? "another model"
            : maxComponents != options.MaxComponents ? $"at most {maxComponents} components, not {options.MaxComponents}"
            : criterion != NameOf(options) ? $"the criterion {Quoted.Text(criterion)}, not \"{NameOf(options)}\""
            : means[0].Count != model.StateDimension ? $"a state of {means[0].Count} coordinates, not {model.StateDimension}"
            : null;
        if (mismatch is not null)
        {
            throw new GmrException(file, $"was saved with {mismatch}; resume it with the same model and options");
        }

        try
        {
            return new(FilterState.Restore(stepCount, logLikelihood, logWeights, means, covariances), times);
        }
        catch (GmrException fault)
        {
            throw keys.Blame(fault);
        }
    }

    internal static void Put(JsonSink json, FilterState state, StateSpaceModel model, FilterOptions options, IReadOnlyCollection<string> times)
    {
        json.NeedVersion(ModelFile.VersionOf(model));
        json.Text("modelDigest", Digest(model, state.StepCount));
        json.Count("maxComponents", options.MaxComponents);
        json.Text("criterion", NameOf(options));
        json.Count("stepCount", state.StepCount);
        if (times.Count > 0)
        {
            json.Texts("times", times);
        }

        json.Number("logLikelihood", state.LogLikelihood);
        json.Vector("logWeights", state.LogWeights);
        MixtureFile.PutShapes(json, state.Mixture);
    }

    private static string NameOf(FilterOptions options) => Criteria.NameOf(options.Criterion) ?? "custom";

    /// <summary>
    /// SHA-256 of the numbers that the steps so far have used, so the layout of the model's file does not matter and a
    /// per-step list may grow. Saved files depend on this order for good.
    /// </summary>
    private static string Digest(StateSpaceModel model, long stepCount)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] bytes = new byte[sizeof(double)];
        foreach (Stepwise part in new[] { model.Transition, model.NoiseGain, model.Observation, model.StateOffset, model.ObservationOffset, model.ObservationNoiseGain }.OfType<Stepwise>())
        {
            Add(part.RowCount, part.ColumnCount, part.Varies ? 1 : 0);
            foreach (ImmutableMatrix matrix in part.Values.Take(part.Varies ? (int)Math.Min(stepCount, int.MaxValue) : 1))
            {
                AddMatrix(matrix);
            }
        }

        foreach (Mixture mixture in new[] { model.SystemNoise, model.ObservationNoise, model.Initial })
        {
            Add(mixture.Count);
            foreach (Component component in mixture.Components)
            {
                Add([component.Weight, .. component.Mean]);
                AddMatrix(component.Covariance);
            }
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void AddMatrix(ImmutableMatrix matrix)
        {
            for (int row = 0; row < matrix.RowCount; row++)
            {
                Add(matrix.Row(row).AsSpan());
            }
        }

        void Add(params ReadOnlySpan<double> values)
        {
            foreach (double value in values)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes, value == 0 ? 0 : value);
                hash.AppendData(bytes);
            }
        }
    }
}
