namespace Gmr.Functional.IO;

/// <summary>What a column's name says that it holds.</summary>
internal enum TimeRole
{
    Other,
    Date,
    Clock,
    Year,
    Quarter,
    Month,
    Dekad,
    Week,
    DayOfYear,
    Day,
    Hour,
    Minute,
}

/// <summary>The words for time in a header.</summary>
internal static class TimeWords
{
    private static readonly string[] WeakDays = ["tag", "jour", "día", "dia", "giorno", "dag"];

    private static readonly string[][] ByRole =
    [
        ["datetime", "timestamp", "period", "step", "t", "ds", "yearmonth", "epoch"],
        ["date", "datum", "fecha", "日付", "日期", "дата"],
        ["time", "zeit", "uhrzeit", "時刻", "时间", "время"],
        ["year", "yr", "jahr", "año", "année", "annee", "anno", "ano", "jaar", "år", "rok", "год", "年", "fiscal year", "fy",
            "mmwr_year", "fiscal_year", "financial year", "water year", "water_year"],
        ["quarter", "qtr", "quartal", "trimestre"],
        ["month", "monat", "mes", "mês", "mois", "mese", "maand", "месяц", "月"],
        ["dekad"],
        ["week", "woche", "kw", "semaine", "semana", "epiweek", "yearweek", "year_week", "isoweek", "iso_week", "mmwr_week"],
        ["doy", "yday", "dayofyear", "day_of_year"],
        ["day", "日", .. WeakDays],
        ["hour", "stunde", "hora", "heure"],
        ["minute"],
    ];

    /// <summary>Words that are times beside a year or a date, but alone as likely a measure: kW, or a day's count.</summary>
    private static readonly string[] Weak = ["kw", "fy", "dekad", "minute", .. WeakDays];

    /// <summary>Whether a name is a word for time, alone or before a unit or after "_": "Year", "time (s)", "obs_date".</summary>
    public static bool NamesTime(string name) =>
        (RoleOf(name) is not null && !Weak.Contains(Stem(name)))
        || name.ToLowerInvariant().Split(' ', '_', '.', '-')
            is [_, .., "date" or "datetime" or "timestamp"]
            or ["date" or "time" or "year", "time" or "period" or "step" or "month" or "week" or "stamp" or "s" or "utc"];

    public static TimeRole? RoleOf(string name)
    {
        string stem = Stem(name);
        int role = Array.FindIndex(ByRole, words => words.Contains(stem));
        return role < 0 ? null : (TimeRole)role;
    }

    private static string Stem(string name) => name.Split('(', '[')[0].Trim().ToLowerInvariant();
}
