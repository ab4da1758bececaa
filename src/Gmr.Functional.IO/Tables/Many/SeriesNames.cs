namespace Gmr.Functional.IO;

/// <summary>Gives a name one spelling in whatever Unicode form it comes, and tells of names that differ only in case.</summary>
internal sealed class SeriesNames(TableInput input)
{
    private const int MostTold = 3;

    // The first spelling of each name, by its decomposed and by its folded form.
    private readonly Dictionary<string, string> spellings = [];
    private readonly Dictionary<string, string> cases = [];

    /// <summary>Each spelling that the rows have had, with its name.</summary>
    private readonly Dictionary<string, string> met = [];

    private int told;

    public string Of(string spelling, long line)
    {
        if (met.TryGetValue(spelling, out string? name))
        {
            return name;
        }

        foreach (string known in met.Count == 0 ? input.Options.KnownNames : [])
        {
            Enter(known);
        }

        (name, string alike) = Enter(spelling);
        if (alike != name && ++told <= MostTold)
        {
            string others = told == MostTold ? ", as are any more like them" : "";
            input.Tell(line, $"{Quoted.Text(name)} and {Quoted.Text(alike)} differ only in case, and are taken as two series{others}");
        }

        return met[spelling] = name;
    }

    private static string First(Dictionary<string, string> firsts, string key, string name) =>
        firsts.TryAdd(key, name) ? name : firsts[key];

    private (string Name, string Alike) Enter(string spelling)
    {
        string name = First(spellings, NameForms.Decomposed(spelling), spelling);
        return (name, First(cases, NameForms.Folded(name), name));
    }
}
