using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>A state-space model as JSON. A saved fit reads as the model that it holds. A round trip changes no bit.</summary>
public static class ModelFile
{
    /// <summary>The model in a file.</summary>
    /// <exception cref="GmrException">The file cannot be read, or does not hold a valid model or fit.</exception>
    public static StateSpaceModel Read(string path) => From(JsonSource.FromFile(path));

    /// <summary>The model in JSON text.</summary>
    /// <exception cref="GmrException">The text does not hold a valid model or fit.</exception>
    public static StateSpaceModel Parse(string json) => From(JsonSource.FromText(json));

    /// <summary>Replaces the file whole or not at all.</summary>
    /// <exception cref="GmrException">The file cannot be written, or the model holds a function of your own.</exception>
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

    internal static StateSpaceModel Take(ref JsonCursor json) => ModelReader.Take(ref json);

    internal static void Put(JsonSink json, StateSpaceModel model) => ModelWriter.Put(json, model);

    internal static void Put(JsonSink json, ModelFit fit)
    {
        json.NeedVersion(ModelWriter.VersionOf(fit.Model));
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
}
