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
            throw new GmrException(Within(source.PlaceOf(offset)), $"unknown key {Quoted.Text(key)}; the nearest known key is \"{nearest}\"");
        }

        if (met.Contains(key))
        {
            throw new GmrException(Within(source.PlaceOf(offset)), $"the key \"{key}\" appears twice");
        }

        met.Add(key);
    }

    public GmrException Missing(string key) => new(Within(source.PlaceOf(start)), $"the key \"{key}\" is missing");

    /// <summary>Places a fault that the core found in what this object held.</summary>
    public GmrException Blame(GmrException fault) => fault.Within(Within(source.Name));

    private string Within(string place) => path.Length == 0 ? place : $"{place}, {path}";
}
