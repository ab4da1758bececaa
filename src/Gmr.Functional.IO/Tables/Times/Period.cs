using System.Globalization;
using System.Text;

namespace Gmr.Functional.IO;

/// <summary>How a year is divided. The value is the most parts that a year has.</summary>
internal enum Division
{
    Year = 1,
    Half = 2,
    Quarter = 4,
    Week = 53,
    Day = 366,
}

/// <summary>
/// A label that counts years and their parts: 2024Q1, 1Q24, 2024-H2, 2024-W13, 2024-W13-5, 2024-091, 2004/05, FY24 Q3. It keeps the
/// text between its numbers, and so can write another period in the same way.
/// </summary>
internal sealed class Period
{
    private const int FirstYearOfTwoDigits = 1950;

    private static readonly string[] FiscalWords = ["fy", "年度"];

    /// <summary>The text before, between and after the runs of digits.</summary>
    private readonly List<string> texts = [];

    private readonly List<string> runs = [];
    private int partAt = -1;
    private int yearAt;
    private int nextYearAt = -1;
    private int weekdayAt = -1;

    public Division Division { get; private set; } = Division.Year;

    /// <summary>Whether its year is not the calendar's, so that it has no date.</summary>
    public bool IsFiscal { get; private set; }

    public int Year => runs[yearAt].Length == 4 ? Number(yearAt) : FirstYearOfTwoDigits + ((Number(yearAt) + 50) % 100);

    public int Part => partAt < 0 ? 1 : Number(partAt);

    /// <summary>From 1, or 0 if the label has none.</summary>
    public int Weekday => weekdayAt < 0 ? 0 : Number(weekdayAt);

    /// <summary>Of any text. The compact division is what the digits beside the year count, if no word says.</summary>
    public static Period? Read(string label, Division? compact = null)
    {
        Period period = new();
        period.Split(Numbers.PlainDigits(label));
        bool isKnown = compact is Division division ? period.AssignCompact(division) : period.Assign();
        return isKnown && period.IsValid() ? period : null;
    }

    public string Write(int year, int part, int weekday)
    {
        StringBuilder label = new(texts[0]);
        for (int index = 0; index < runs.Count; index++)
        {
            int width = runs[index].Length;
            int value = index == nextYearAt ? year + 1 : year;
            value = width == 2 ? value % 100 : value;
            value = index == partAt ? part : value;
            value = index == weekdayAt ? weekday : value;
            label.Append(value.ToString($"D{width}", CultureInfo.InvariantCulture)).Append(texts[index + 1]);
        }

        return label.ToString();
    }

    private static Division? Marked(string word, int digits) => word switch
    {
        "q" or "qtr" or "quarter" or "t" or "trim" or "k" or "kv" or "кв" or "quartal" => Division.Quarter,
        "s" when digits == 2 => Division.Week,
        "h" or "s" or "hj" or "hy" or "half" => Division.Half,
        "w" or "wk" or "week" or "kw" or "cw" or "ew" or "se" => Division.Week,
        _ => null,
    };

    private int Number(int run) => int.Parse(runs[run], CultureInfo.InvariantCulture);

    private void Split(string label)
    {
        for (ReadOnlySpan<char> rest = label; ;)
        {
            int start = rest.IndexOfAnyInRange('0', '9');
            texts.Add((start < 0 ? rest : rest[..start]).ToString());
            if (start < 0)
            {
                return;
            }

            rest = rest[start..];
            int length = rest.IndexOfAnyExceptInRange('0', '9');
            runs.Add((length < 0 ? rest : rest[..length]).ToString());
            rest = rest[runs[^1].Length..];
        }
    }

    private bool AssignCompact(Division division)
    {
        int digits = $"{(int)division}".Length;
        if (texts is ["", ""] && (runs[0].Length == 4 + digits || (division == Division.Day && runs[0].Length == 2 + digits)))
        {
            Cut(0, runs[0].Length - digits);
        }

        if (texts is not ["", "" or "-" or "/" or "." or "_" or " ", ""])
        {
            return false;
        }

        Division = division;
        yearAt = runs[1].Length == 4 ? 1 : 0;
        partAt = 1 - yearAt;
        bool hasRoom = runs[partAt].Length == digits || (runs[partAt].Length < digits && texts[1] != ".");
        return hasRoom && (runs[yearAt].Length == 4 || texts[1].Length == 0);
    }

    private void Cut(int run, int length)
    {
        runs.Insert(run + 1, runs[run][length..]);
        runs[run] = runs[run][..length];
        texts.Insert(run + 1, "");
    }

    /// <summary>Finds which run is the part, by the word beside it, and takes the others for the year.</summary>
    private bool Assign()
    {
        if (runs.Count is 0 or > 3)
        {
            return false;
        }

        for (int index = 0; index < texts.Count; index++)
        {
            string word = string.Concat(texts[index].Where(char.IsLetter)).ToLowerInvariant();
            string? fiscal = Array.Find(FiscalWords, word.Contains);
            IsFiscal |= fiscal is not null;
            word = fiscal is null ? word : word.Replace(fiscal, "");
            if (word is not ("" or "年") && !AssignPart(word, index))
            {
                return false;
            }
        }

        if (partAt < 0 && runs is [{ Length: 4 }, { Length: 3 }] && texts is ["", "-" or "/" or ":", ""])
        {
            Division = Division.Day;
            partAt = 1;
        }

        return AssignYears();
    }

    private bool AssignPart(string word, int text)
    {
        bool follows = text == runs.Count || (text > 0 && runs[text - 1].Length == 1);
        int run = follows ? text - 1 : text;
        if (partAt >= 0 || Marked(word, runs[run].Length) is not Division division)
        {
            return false;
        }

        Division = division;
        partAt = run;
        if (division == Division.Week && runs is [{ Length: 4 }, { Length: 3 }])
        {
            Cut(1, 2);
        }

        weekdayAt = division == Division.Week && runs is [_, _, { Length: 1 }] && run == 1 ? 2 : -1;
        return true;
    }

    private bool AssignYears()
    {
        List<int> years = [.. Enumerable.Range(0, runs.Count).Where(run => run != partAt && run != weekdayAt)];
        if (years.Count is 0 or > 2 || years.Exists(run => runs[run].Length is not (2 or 4)))
        {
            return false;
        }

        yearAt = years[0];
        if (years.Count == 1)
        {
            return partAt >= 0 || IsFiscal || texts is ["", "年"];
        }

        IsFiscal = true;
        nextYearAt = years[1];
        return texts[nextYearAt].Trim() is "-" or "/" or "–" or "_"
            && Number(nextYearAt) == (runs[nextYearAt].Length == 2 ? (Year + 1) % 100 : Year + 1);
    }

    private bool IsValid() =>
        Year is >= 1 and <= 9998 && (partAt < 0 || runs[partAt].Length <= 3)
        && Part >= (Division == Division.Week ? 0 : 1) && Part <= (int)Division
        && (weekdayAt < 0 || Weekday is >= 1 and <= 7);
}
