namespace Gmr.Functional.IO;

/// <summary>The values that one object held under its keys, and the place to blame for them.</summary>
internal sealed record JsonKeys(JsonSource Source, long Start, string Path, Dictionary<string, object?> Values)
{
    public bool Has(string key) => Values.ContainsKey(key);

    public T? Optional<T>(string key) => Values.GetValueOrDefault(key) is object value ? (T)value : default;

    public T Required<T>(string key) => Values.GetValueOrDefault(key) is T value ? value : throw Missing(key);

    public GmrException Missing(string key) => At(Start, $"the key \"{key}\" is missing");

    public GmrException At(long offset, string cause) => new(Within(Source.PlaceOf(offset)), cause);

    public GmrException Blame(string key, string cause) => new($"{Within(Source.Name)}, {key}", cause);

    /// <summary>What the core builds of these values, or its fault placed here.</summary>
    public T Blaming<T>(Func<T> build, string? part = null)
    {
        try
        {
            return build();
        }
        catch (GmrException fault)
        {
            throw Blame(part is null ? fault.Place : $"{part}, {fault.Place}", fault.Cause);
        }
    }

    private string Within(string place) => Path.Length == 0 ? place : $"{place}, {Path}";
}
