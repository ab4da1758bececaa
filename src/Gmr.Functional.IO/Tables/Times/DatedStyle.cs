using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Dates in any format of a family, which has one order of day and month, with the month names of one language.</summary>
internal sealed class DatedStyle(DateStyle[] family, MonthNames? language = null) : TimeStyle
{
    private const string Utc = "+00:00";

    private readonly HashSet<string> monthWords = [];
    private DateStyle? current;

    public override bool IsDated => true;

    public override bool IsClock => current?.IsClock == true;

    public bool IsDayFirst => family == DateStyle.DayFirst;

    /// <summary>The word of a label that could name its month, with any closing point.</summary>
    public static string? MonthWord(string label) => FirstWord(WithoutWeekday(label));

    public override Instant? Parse(string label)
    {
        string text = InEnglish(Numbers.PlainDigits(label));
        DateTimeOffset? date = current?.Parse(text);
        if (date is null && text.AsSpan().ContainsAnyInRange('0', '9') && StyleOf(text) is DateStyle other)
        {
            current = other;
            date = other.Parse(text);
        }

        return date is null ? null : new(0, date.Value);
    }

    public override string Format(Instant time, string like)
    {
        string english = InEnglish(Numbers.PlainDigits(like));
        DateStyle style = current?.Parse(english) is not null ? current : StyleOf(english) ?? current!;
        string text = style.Format(time.Date);
        if (style.Parse(text)?.TimeOfDay != time.Date.TimeOfDay)
        {
            return time.Date.ToString("yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);
        }

        if (text.EndsWith(Utc, StringComparison.Ordinal) && !english.Contains("+00", StringComparison.Ordinal))
        {
            text = text[..^Utc.Length] + (english.EndsWith('Z') ? "Z" : "");
        }

        return language is not null && MonthWord(like) is string word
            ? text.Replace(English(time.Date.Month), language.Name(time.Date.Month, monthWords, word))
            : text;
    }

    /// <summary>The first of three letters or more.</summary>
    private static string? FirstWord(string label)
    {
        for (int start = 0; start < label.Length; start++)
        {
            int end = start;
            while (end < label.Length && IsLetter(label[end]))
            {
                end++;
            }

            if (end - start >= 3)
            {
                return label[start..(end < label.Length && label[end] == '.' ? end + 1 : end)];
            }

            start = end;
        }

        return null;
    }

    /// <summary>An opening word is a day of the week if another word follows it.</summary>
    private static string WithoutWeekday(string label)
    {
        string rest = label[(label.IndexOf(' ') + 1)..];
        return label.Length > 0 && IsLetter(label[0]) && FirstWord(rest) is not null ? rest : label;
    }

    /// <summary>With 1st, 22nd and the French 1er as plain numbers.</summary>
    private static string WithoutOrdinals(string label) => string.Join(' ', label.Split(' ').Select(word =>
    {
        string ending = word.TrimStart("0123456789".ToCharArray());
        bool isOrdinal = ending.Length < word.Length && ending.TrimEnd(',') is "st" or "nd" or "rd" or "th" or "er" or "º";
        return isOrdinal ? word.Replace(ending.TrimEnd(','), "") : word;
    }));

    private static bool IsLetter(char symbol) =>
        char.IsLetter(symbol)
        || char.GetUnicodeCategory(symbol) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string English(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);

    private DateStyle? StyleOf(string text) => Array.Find(family, style => style.Parse(text) is not null);

    private string InEnglish(string label)
    {
        if (language is null || MonthWord(label) is not string word || language.Month(word) == 0)
        {
            return label;
        }

        monthWords.Add(word);
        return WithoutOrdinals(WithoutWeekday(label)).Replace(word, English(language.Month(word)));
    }
}
