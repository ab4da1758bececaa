using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>A state-space model as JSON. A saved fit reads as the model that it holds. A round trip changes no bit.</summary>
public static class ModelFile
{
    /// <summary>The model in a file.</summary>
    /// <exception cref="GmrException">The file cannot be read, or does not hold a valid model or fit.</exception>
    public static StateSpaceModel Read(string path) => ReadFit(path).Model;

    /// <summary>The model in JSON text.</summary>
    /// <exception cref="GmrException">The text does not hold a valid model or fit.</exception>
    public static StateSpaceModel Parse(string json) => ParseFit(json).Model;

    /// <summary>The model in a file, with the structure and the numbers that a fit keeps beside it.</summary>
    /// <exception cref="GmrException">The file cannot be read, or does not hold a valid model or fit.</exception>
    public static SavedFit ReadFit(string path) => FitFrom(JsonSource.FromFile(path));

    /// <summary>The same from JSON text.</summary>
    /// <exception cref="GmrException">The text does not hold a valid model or fit.</exception>
    public static SavedFit ParseFit(string json) => FitFrom(JsonSource.FromText(json));

    /// <summary>Replaces the file whole or not at all.</summary>
    /// <exception cref="GmrException">The file cannot be written, or the model holds a function of your own.</exception>
    public static void Write(string path, StateSpaceModel model) => JsonSink.Save(path, json => ModelWriter.Put(json, model));

    /// <summary>Saves a fit's likelihood, parameters, structure and diagnostics with its model, as <c>gmr fit</c> does.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, ModelFit fit) => JsonSink.Save(path, json => FitWriter.Put(json, fit));

    /// <summary>The text of a model's file.</summary>
    public static string Format(StateSpaceModel model) => JsonSink.ToText(json => ModelWriter.Put(json, model));

    /// <summary>The text of a fit's file.</summary>
    public static string Format(ModelFit fit) => JsonSink.ToText(json => FitWriter.Put(json, fit));

    /// <summary><see cref="Read"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryRead(string path) => Attempt.Run(() => Read(path));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryParse(string json) => Attempt.Run(() => Parse(json));

    internal static SavedFit FitFrom(JsonSource source)
    {
        bool isFit = source.Kind == "fit";
        JsonCursor json = source.Open(isFit ? "fit" : "model");
        return isFit ? FitReader.Take(ref json) : new(ModelReader.Take(ref json), null, []);
    }
}
