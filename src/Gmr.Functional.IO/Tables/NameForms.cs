using System.Globalization;
using System.Text;

namespace Gmr.Functional.IO;

/// <summary>
/// When two texts are one name. <see cref="string.Normalize()"/> does nothing without ICU, which the command does not load.
/// </summary>
internal static class NameForms
{
    /// <summary>The same for texts that differ only in case or in Unicode normalisation.</summary>
    public static string Folded(string text) =>
        Decomposed(text).ToUpperInvariant().ToLowerInvariant().Replace("ß", "ss").Replace("i\u0307", "i").Replace('ı', 'i');

    public static bool AreAlike(string one, string other) => Folded(one) == Folded(other);

    /// <summary>Normalisation form D.</summary>
    public static string Decomposed(string text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        List<Rune> runes = [];
        foreach (Rune rune in text.EnumerateRunes().SelectMany(Unicode.Parts))
        {
            int rank = Unicode.Rank(rune);
            runes.Insert(rank == 0 ? runes.Count : runes.FindLastIndex(before => Unicode.Rank(before) <= rank) + 1, rune);
        }

        return string.Concat(runes);
    }

    /// <summary>A class apart, so that names in ASCII never load its tables.</summary>
    private static class Unicode
    {
        private static readonly Dictionary<int, string> Decompositions = [];
        private static readonly Dictionary<int, int> Ranks = [];

        static Unicode()
        {
            int code = 0;
            foreach (string word in Resource.Lines("unicode.txt").SelectMany(words => words))
            {
                code = word[0] == '+' ? Convert.ToInt32(word[1..], 16) : code;
                if (int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int rank))
                {
                    Ranks[code++] = rank;
                }
                else if (word[0] != '+')
                {
                    Decompositions[code++] = word;
                }
            }
        }

        /// <summary>The canonical combining class, by which marks are put in order.</summary>
        public static int Rank(Rune rune) => Ranks.GetValueOrDefault(rune.Value);

        public static IEnumerable<Rune> Parts(Rune rune)
        {
            // Hangul has a syllable for each of 19 leading consonants, 21 vowels, and 27 trailing consonants or none.
            int syllable = rune.Value - 0xAC00;
            if (syllable is >= 0 and < 19 * 21 * 28)
            {
                Rune[] letters = [new(0x1100 + (syllable / 28 / 21)), new(0x1161 + (syllable / 28 % 21)), new(0x11A7 + (syllable % 28))];
                return syllable % 28 == 0 ? letters[..2] : letters;
            }

            return Decompositions.TryGetValue(rune.Value, out string? parts) ? parts.EnumerateRunes().SelectMany(Parts) : [rune];
        }
    }
}
