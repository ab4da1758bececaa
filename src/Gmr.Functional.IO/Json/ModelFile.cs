using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>A state-space model as JSON. A saved fit reads as the model that it holds. A round trip changes no bit.</summary>
public static class ModelFile
{
    private const string PerStep = "perStep";

    /// <summary>The model in a file.</summary>
    /// <exception cref="GmrException">The file cannot be read, or does not hold a valid model or fit.</exception>
    public static StateSpaceModel Read(string path) => From(JsonSource.FromFile(path));

    /// <summary>The model in JSON text.</summary>
    /// <exception cref="GmrException">The text does not hold a valid model or fit.</exception>
    public static StateSpaceModel Parse(string json) => From(JsonSource.FromText(json));

    /// <summary>Replaces the file whole or not at all.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, StateSpaceModel model) => WholeFile.Write(path, JsonSink.ToBytes(json => Put(json, model)));

    /// <summary>Saves a fit's likelihood and parameters with its model, as <c>gmr fit</c> does.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, ModelFit fit) => WholeFile.Write(path, JsonSink.ToBytes(json => Put(json, fit)));

    /// <summary>The text of a model's file.</summary>
    public static string Format(StateSpaceModel model) => JsonSink.ToText(json => Put(json, model));

    /// <summary>The text of a fit's file.</summary>
    public static string Format(ModelFit fit) => JsonSink.ToText(json => Put(json, fit));

    /// <summary><see cref="Read"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryRead(string path) => Attempt.Run(() => Read(path));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryParse(string json) => Attempt.Run(() => Parse(json));

    internal static StateSpaceModel From(JsonSource source)
    {
        bool isFit = source.Kind == "fit";
        JsonCursor json = source.Open(isFit ? "fit" : "model");
        if (!isFit)
        {
            return Take(ref json);
        }

        // The output of smooth, filter and forecast is a fit too, with more beside it.
        JsonKeys keys = json.Object("model", "logLikelihood", "aic", "converged", "parameters", "events", "steps");
        StateSpaceModel? model = null;
        while (json.NextKey(keys) is string key)
        {
            if (key == "model")
            {
                model = Take(ref json);
            }
            else
            {
                json.Skip();
            }
        }

        return model!;
    }

    internal static StateSpaceModel Take(ref JsonCursor json)
    {
        string[] required = ["F", "H", "systemNoise", "observationNoise", "initial"];
        JsonKeys keys = json.Object([.. required, "G", "D", "stateOffset", "observationOffset"]);
        Dictionary<string, Stepwise> matrices = [];
        Dictionary<string, Mixture> mixtures = [];
        while (json.NextKey(keys) is string key)
        {
            if (key is "systemNoise" or "observationNoise" or "initial")
            {
                mixtures[key] = MixtureFile.Take(ref json);
            }
            else
            {
                matrices[key] = TakeStepwise(ref json, isOffset: key.EndsWith("Offset", StringComparison.Ordinal));
            }
        }

        if (Array.Find(required, key => !matrices.ContainsKey(key) && !mixtures.ContainsKey(key)) is string absent)
        {
            throw keys.Missing(absent);
        }

        try
        {
            return StateSpaceModel.Create(
                matrices["F"], matrices["H"], mixtures["systemNoise"], mixtures["observationNoise"], mixtures["initial"],
                matrices.GetValueOrDefault("G"), matrices.GetValueOrDefault("stateOffset"), matrices.GetValueOrDefault("observationOffset"))
                .WithObservationNoiseGain(matrices.GetValueOrDefault("D"));
        }
        catch (GmrException fault)
        {
            throw keys.Blame(fault);
        }
    }

    internal static void Put(JsonSink json, StateSpaceModel model)
    {
        json.NeedVersion(VersionOf(model));
        PutMatrix(json, "F", model.Transition);
        PutMatrix(json, "G", model.NoiseGain);
        PutMatrix(json, "H", model.Observation);
        if (model.ObservationNoiseGain is Stepwise gain)
        {
            PutMatrix(json, "D", gain);
        }

        PutOffset(json, "stateOffset", model.StateOffset);
        PutOffset(json, "observationOffset", model.ObservationOffset);
        json.Object("systemNoise", inner => MixtureFile.Put(inner, model.SystemNoise));
        json.Object("observationNoise", inner => MixtureFile.Put(inner, model.ObservationNoise));
        json.Object("initial", inner => MixtureFile.Put(inner, model.Initial));
    }

    internal static void Put(JsonSink json, ModelFit fit)
    {
        json.NeedVersion(VersionOf(fit.Model));
        json.Number("logLikelihood", fit.LogLikelihood);
        json.Number("aic", fit.Aic);
        json.Flag("converged", fit.Converged);
        json.Objects("parameters", fit.Parameters, parameter =>
        {
            json.Text("name", parameter.Name);
            json.Number("value", parameter.Value);
        });
        json.Object("model", inner => Put(inner, fit.Model));
    }

    internal static int VersionOf(StateSpaceModel model) => model.ObservationNoiseGain is null ? 1 : 2;

    private static Stepwise TakeStepwise(ref JsonCursor json, bool isOffset)
    {
        if (!json.AtObject)
        {
            return isOffset ? (Stepwise)json.Vector() : json.Matrix();
        }

        JsonKeys keys = json.Object(PerStep);
        (List<ImmutableVector>? offsets, List<ImmutableMatrix>? matrices) = (null, null);
        while (json.NextKey(keys) is not null)
        {
            offsets = isOffset ? json.List("steps", static (ref item) => item.Vector()) : null;
            matrices = isOffset ? null : json.List("steps", static (ref item) => item.Matrix());
        }

        if (offsets is null && matrices is null)
        {
            throw keys.Missing(PerStep);
        }

        try
        {
            return offsets is null ? Stepwise.PerStep(matrices!) : Stepwise.PerStep(offsets);
        }
        catch (GmrException fault)
        {
            throw keys.Blame(fault);
        }
    }

    private static void PutMatrix(JsonSink json, string key, Stepwise matrix)
    {
        if (matrix.Varies)
        {
            json.Object(key, inner => inner.Matrices(PerStep, matrix.Values));
        }
        else
        {
            json.Matrix(key, matrix.Values[0]);
        }
    }

    private static void PutOffset(JsonSink json, string key, Stepwise offset)
    {
        if (offset.Varies)
        {
            json.Object(key, inner => inner.Vectors(PerStep, offset.Values.Select(Column)));
        }
        else
        {
            json.Vector(key, Column(offset.Values[0]));
        }
    }

    private static ImmutableVector Column(ImmutableMatrix column) => [.. Enumerable.Range(0, column.RowCount).Select(row => column[row, 0])];
}
