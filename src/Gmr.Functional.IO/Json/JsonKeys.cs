namespace Gmr.Functional.IO;

/// <summary>The keys that one object may have, and those it has had so far. Any object may state a format version.</summary>
internal sealed class JsonKeys(JsonSource source, long start, string path, string[] known)
{
    private readonly List<string> met = [];

    public string Path => path;

    public void Meet(string key, long offset)
    {
        if (key != JsonSource.VersionKey && Array.IndexOf(known, key) < 0)
        {
            string nearest = Spelling.Nearest(key, [.. known, JsonSource.VersionKey]);
            throw At(offset, $"unknown key {Quoted.Text(key)}; the nearest known key is \"{nearest}\"");
        }

        if (met.Contains(key))
        {
            throw At(offset, $"the key \"{key}\" appears twice");
        }

        met.Add(key);
    }

    public GmrException Missing(string key) => At(start, $"the key \"{key}\" is missing");

    public void Require(params string[] keys)
    {
        if (Array.Find(keys, key => !met.Contains(key)) is string absent)
        {
            throw Missing(absent);
        }
    }

    /// <summary>Places a fault that the core found in what this object held.</summary>
    public GmrException Blame(GmrException fault) => fault.Within(Within(source.Name));

    /// <summary>What the core builds of this object's values, or its fault placed here.</summary>
    public T Blaming<T>(Func<T> build, string? part = null)
    {
        try
        {
            return build();
        }
        catch (GmrException fault)
        {
            throw Blame(part is null ? fault : fault.Within(part));
        }
    }

    private GmrException At(long offset, string cause) => new(Within(source.PlaceOf(offset)), cause);

    private string Within(string place) => path.Length == 0 ? place : $"{place}, {path}";
}
