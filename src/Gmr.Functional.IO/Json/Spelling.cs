namespace Gmr.Functional.IO;

/// <summary>Finds the word that a user probably meant.</summary>
internal static class Spelling
{
    private const int LettersCompared = 64;

    /// <summary>The known word fewest edits away, ignoring case. One that holds the whole of a longer typed word comes first.</summary>
    public static string Nearest(string typed, IEnumerable<string> known)
    {
        string word = typed[..Math.Min(typed.Length, LettersCompared)].ToUpperInvariant();
        bool Holds(string each) => word.Length >= 4 && each.Contains(word, StringComparison.OrdinalIgnoreCase);
        return known.MinBy(each => (!Holds(each), Edits(word, each.ToUpperInvariant())))!;
    }

    /// <summary>Levenshtein's distance, one row of its table at a time.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column <= to.Length; column++)
            {
                int replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
