namespace Gmr.Functional.IO;

/// <summary>A family of counts as an object with a <c>kind</c>.</summary>
internal static class FamilyJson
{
    /// <summary>In the order of <see cref="FamilyKind"/>.</summary>
    private static readonly string[] Kinds = ["poisson", "negative-binomial", "binomial"];

    /// <summary>The observation noise of a model that gives a family in its place.</summary>
    public static Mixture NoNoise { get; } = Mixture.Normal(0, 0);

    public static string KindOf(Family family) => Kinds[(int)family.Kind];

    public static Family Take(ref JsonCursor json)
    {
        JsonKeys keys = json.Object(["kind", "size", "trials"], static (ref value, key) => key switch
        {
            "kind" => value.Text(),
            "size" => value.Number(),
            _ => (object)value.Count(),
        });
        string name = keys.Required<string>("kind");
        FamilyKind kind = (FamilyKind)Array.IndexOf(Kinds, name);
        if (!Enum.IsDefined(kind))
        {
            throw keys.Blame("kind", $"must be {string.Join(" or ", Kinds.Select(Quoted.Text))}, not {Quoted.Text(name)}");
        }

        string? own = kind switch { FamilyKind.NegativeBinomial => "size", FamilyKind.Binomial => "trials", _ => null };
        if (keys.Values.Keys.FirstOrDefault(key => key != "kind" && key != own) is string stray)
        {
            throw keys.Blame(stray, $"does not belong to the kind {Quoted.Text(name)}");
        }

        return own is null ? Family.Poisson : WithNumber(keys, own);
    }

    public static void Put(JsonSink json, Family family)
    {
        json.Text("kind", KindOf(family));
        if (family.Size is double size)
        {
            json.Number("size", size);
        }

        if (family.Trials is long trials)
        {
            json.Count("trials", trials);
        }
    }

    private static Family WithNumber(JsonKeys keys, string key)
    {
        object number = keys.Required<object>(key);
        try
        {
            return number is long trials ? Family.Binomial(trials) : Family.NegativeBinomial((double)number);
        }
        catch (GmrException fault)
        {
            throw keys.Blame(key, fault.Cause);
        }
    }
}
