using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>A mixture as JSON, laid out as scikit-learn's. A round trip changes no bit.</summary>
public static class MixtureFile
{
    /// <summary>The mixture in a file.</summary>
    /// <exception cref="GmrException">The file cannot be read, or does not hold a valid mixture.</exception>
    public static Mixture Read(string path) => From(JsonSource.FromFile(path));

    /// <summary>The mixture in JSON text.</summary>
    /// <exception cref="GmrException">The text does not hold a valid mixture.</exception>
    public static Mixture Parse(string json) => From(JsonSource.FromText(json));

    /// <summary>Replaces the file whole or not at all.</summary>
    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, Mixture mixture) => JsonSink.Save(path, json => Put(json, mixture));

    /// <summary>The text that <see cref="Write"/> saves.</summary>
    public static string Format(Mixture mixture) => JsonSink.ToText(json => Put(json, mixture));

    /// <summary><see cref="Read"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryRead(string path) => Attempt.Run(() => Read(path));

    /// <summary><see cref="Parse"/>, with failure as a value.</summary>
    public static Fin<Mixture> TryParse(string json) => Attempt.Run(() => Parse(json));

    internal static Mixture From(JsonSource source)
    {
        JsonCursor json = source.Open("mixture");
        return Take(ref json);
    }

    internal static Mixture Take(ref JsonCursor json)
    {
        // Only an empty mixture needs its dimension. The keys after it are what `gmr reduce` and `gmr density` say of a result.
        string[] known =
            ["weights", "means", "covariances", Covariances.TypeKey, "dimension", "clusters", "criterion", "divergence", "samples"];
        JsonKeys keys = json.Object(known, static (ref value, key) => key switch
        {
            "weights" => value.ListOrNone("components", static (ref item) => item.Number()),
            "means" => value.ListOrNone("components", static (ref item) => item.Vector()),
            "covariances" => Covariances.Take(ref value),
            Covariances.TypeKey => value.Text(),
            "dimension" => value.Count(),
            _ => value.Skip(),
        });
        long? dimension = keys.Optional<long?>("dimension");
        List<double> weights = keys.Required<List<double>>("weights");
        if (weights is [] && dimension is null)
        {
            throw keys.Blame("weights", "the list is empty, so the key \"dimension\" is needed");
        }

        List<ImmutableVector> means = keys.Required<List<ImmutableVector>>("means");
        Covariances covariances = keys.Required<Covariances>("covariances");
        Mixture mixture = keys.Blaming(() => weights.Count + means.Count + covariances.Count == 0
            ? Mixture.Empty(int.CreateSaturating(dimension!.Value))
            : Rounding.Forgive(weights, means, covariances.InFull(weights.Count, means, keys.Optional<string>(Covariances.TypeKey))));
        return (dimension ?? mixture.Dimension) == mixture.Dimension
            ? mixture
            : throw keys.Blame("dimension", $"is {dimension}, but the means have {mixture.Dimension} coordinates");
    }

    internal static void Put(JsonSink json, Mixture mixture)
    {
        if (mixture.IsEmpty)
        {
            json.Count("dimension", mixture.Dimension);
        }

        json.Vector("weights", mixture.Weights);
        PutShapes(json, mixture);
    }

    internal static void PutShapes(JsonSink json, Mixture mixture)
    {
        json.Vectors("means", mixture.Components.Select(component => component.Mean));
        json.Matrices("covariances", mixture.Components.Select(component => component.Covariance));
    }
}
