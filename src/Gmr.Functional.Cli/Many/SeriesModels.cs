using System.Text.Json;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The model of each series: one for all, or each one's own, where <c>--model</c> names what <c>fit --by</c> wrote.</summary>
internal sealed class SeriesModels
{
    private readonly Request request;

    /// <summary>Null if the series share a model, or are to be fitted.</summary>
    private readonly OrderedDictionary<string, JsonSource>? fits;

    private readonly Dictionary<string, SavedFit> parsed = [];

    public SeriesModels(Request request)
    {
        this.request = request;
        JsonSource? file = request.Text(Flag.Model) is string path ? request.ReadJson(path) : null;
        fits = file?.Kind == JsonSource.ManyResults ? Split(file) : null;
        FirstFit = fits is null ? request.Saved() : FitOf(fits.GetAt(0).Key);
    }

    /// <summary>It says how the table is read. Null if the series are to be fitted.</summary>
    public SavedFit? FirstFit { get; }

    public StateSpaceModel? First => FirstFit?.Model;

    /// <summary>The series that have a model of their own.</summary>
    public IEnumerable<string> Names => fits?.Keys ?? Enumerable.Empty<string>();

    /// <summary>Whether every model can take a row at a time, and gives the same columns of CSV.</summary>
    public bool CanStream => Names.Select(FitOf).Append(FirstFit!).All(fit => !fit.NeedsStructure && Sizes(fit.Model) == Sizes(First!));

    /// <summary>The request as it stands for one series. Safe on any thread.</summary>
    /// <exception cref="GmrException">The series has no model.</exception>
    public Request RequestFor(string name)
    {
        if (fits is null)
        {
            return request;
        }

        return fits.TryGetValue(name, out JsonSource? fit)
            ? request.WithModel(fit)
            : throw new GmrException(Request.NameOf(request.Required(Flag.Model)), $"has no model for the series {Quoted.Text(name)}");
    }

    public StateSpaceModel Of(string name) => FitOf(name).Model;

    private SavedFit FitOf(string name) =>
        fits is null ? FirstFit! : parsed.GetValueOrDefault(name) ?? (parsed[name] = RequestFor(name).Saved()!);

    private static (int, int, int) Sizes(StateSpaceModel model) =>
        (model.StateDimension, model.SystemNoise.Count, model.ObservationNoise.Count);

    /// <summary>Each series' entry as the file that it would have had alone. One that failed has no model, and is passed over.</summary>
    private static OrderedDictionary<string, JsonSource> Split(JsonSource file)
    {
        Utf8JsonReader reader = new(file.Bytes);
        using JsonDocument document = JsonDocument.ParseValue(ref reader);
        JsonElement all = document.RootElement.GetProperty("series");
        OrderedDictionary<string, JsonSource> fits = [];
        foreach (JsonElement entry in all.ValueKind == JsonValueKind.Array ? [.. all.EnumerateArray()] : Array.Empty<JsonElement>())
        {
            if (entry.ValueKind == JsonValueKind.Object && entry.TryGetProperty("model", out _)
                && entry.TryGetProperty("name", out JsonElement name))
            {
                IEnumerable<JsonProperty> keys = entry.EnumerateObject().Where(key => key.Name is not ("name" or "notices" or "steps"));
                JsonSource fit = JsonSource.FromText($"{{{string.Join(',', keys)}}}", $"{file.Name}, series {Quoted.Text($"{name}")}");
                if (!fits.TryAdd($"{name}", fit))
                {
                    throw new GmrException(fit.Name, "appears twice");
                }
            }
        }

        return fits.Count > 0 ? fits : throw new GmrException(file.Name, "has no series with a name and a model; gmr fit --by writes them");
    }
}
