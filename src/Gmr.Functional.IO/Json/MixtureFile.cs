using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>A mixture as JSON, laid out as scikit-learn's: <c>weights</c>, <c>means</c> and <c>covariances</c>. A round trip changes no bit.</summary>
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
    public static void Write(string path, Mixture mixture) => WholeFile.Write(path, JsonSink.ToBytes(json => Put(json, mixture)));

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
        JsonKeys keys = json.Object(
            "weights", "means", "covariances", Covariances.TypeKey, "dimension", "clusters", "criterion", "divergence", "samples");
        long? dimension = null;
        string? type = null;
        List<double>? weights = null;
        List<ImmutableVector>? means = null;
        Covariances? covariances = null;
        while (json.NextKey(keys) is string key)
        {
            switch (key)
            {
                case "weights" when json.AtEmptyList: weights = []; json.Skip(); break;
                case "means" when json.AtEmptyList: means = []; json.Skip(); break;
                case "covariances" when json.AtEmptyList: covariances = new([], areVectors: false); json.Skip(); break;
                case "weights": weights = json.List("components", static (ref item) => item.Number()); break;
                case "means": means = TakeMeans(ref json); break;
                case "covariances": covariances = Covariances.Take(ref json); break;
                case Covariances.TypeKey: type = json.Text(); break;
                case "dimension": dimension = json.Count(); break;
                default: json.Skip(); break;
            }
        }

        if (weights is [] && dimension is null)
        {
            throw keys.Blame(new("weights", "the list is empty, so the key \"dimension\" is needed"));
        }

        if (weights is null || means is null || covariances is null)
        {
            throw keys.Missing(weights is null ? "weights" : means is null ? "means" : "covariances");
        }

        try
        {
            bool isEmpty = weights.Count + means.Count + covariances.Count == 0;
            Mixture mixture = isEmpty && dimension is long size
                ? Mixture.Empty(int.CreateSaturating(size))
                : Rounding.Forgive(weights, means, covariances.InFull(weights.Count, means, type));
            return (dimension ?? mixture.Dimension) == mixture.Dimension
                ? mixture
                : throw new GmrException("dimension", $"is {dimension}, but the means have {mixture.Dimension} coordinates");
        }
        catch (GmrException fault)
        {
            throw keys.Blame(fault);
        }
    }

    internal static List<ImmutableVector> TakeMeans(ref JsonCursor json) => json.List("components", static (ref item) => item.Vector());

    internal static List<ImmutableMatrix> TakeCovariances(ref JsonCursor json) => json.List("components", static (ref item) => item.Matrix());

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
