namespace Gmr.Functional.IO;

/// <summary>
/// The months of one language. They ship with the library, since the platform's culture data is slow to load, differs between
/// machines, and is absent from many containers.
/// </summary>
internal sealed class MonthNames
{
    private const string Accented = "àáâãäåçčèéêëěìíîïñńňòóôõöřśšşùúûüůýźžığ";
    private const string Unaccented = "aaaaaacceeeeeiiiinnnooooorsssuuuuuyzzig";
    private const int ShortestAbbreviation = 3;

    /// <summary>Twelve names in each form, the full ones first.</summary>
    private readonly string[][] forms;

    /// <summary>The month from 1 of each name and each beginning of one, or 0 if two months begin so.</summary>
    private readonly Dictionary<string, int> months = [];

    private MonthNames(string[][] forms)
    {
        this.forms = forms;
        string[] keys = [.. forms.SelectMany(form => form).Select(Key)];
        for (int index = 0; index < keys.Length; index++)
        {
            int month = (index % 12) + 1;
            for (int length = ShortestAbbreviation; length < keys[index].Length; length++)
            {
                string start = keys[index][..length];
                months[start] = months.GetValueOrDefault(start, month) == month ? month : 0;
            }
        }

        // A whole name wins over the beginning of a longer one, as the Czech červen does over červenec.
        for (int index = 0; index < keys.Length; index++)
        {
            months[keys[index]] = (index % 12) + 1;
        }
    }

    /// <summary>English comes first.</summary>
    public static IReadOnlyList<MonthNames> All => field ??= Load();

    /// <summary>The first language in which every word is a month.</summary>
    public static MonthNames? Reading(IReadOnlyCollection<string> words) =>
        All.FirstOrDefault(language => words.All(word => language.Month(word) > 0));

    /// <summary>From 1, or 0 if the word names none. Case, accents and a closing point do not matter.</summary>
    public int Month(string word) => months.GetValueOrDefault(Key(word));

    /// <summary>A month in the form and the case of the words that a file has.</summary>
    public string Name(int month, IReadOnlyCollection<string> words, string like)
    {
        if (words.FirstOrDefault(word => Month(word) == month) is string known)
        {
            return known;
        }

        string name = forms.MaxBy(form => words.Count(word => Key(form[Month(word) - 1]) == Key(word)))![month - 1];
        if (name != forms[0][month - 1] && words.Any(word => word.EndsWith('.')))
        {
            name += ".";
        }

        if (!char.IsUpper(like[0]))
        {
            return name;
        }

        return like.Any(char.IsLower) ? char.ToUpperInvariant(name[0]) + name[1..] : name.ToUpperInvariant();
    }

    private static string Key(string word) =>
        string.Concat(word.TrimEnd('.').Replace('İ', 'i').ToLowerInvariant().Select(WithoutAccent));

    private static char WithoutAccent(char letter) => Accented.Contains(letter) ? Unaccented[Accented.IndexOf(letter)] : letter;

    private static List<MonthNames> Load() =>
        [.. Resource.Lines("months.txt").GroupBy(words => words[0], words => words[1..]).Select(forms => new MonthNames([.. forms]))];
}
