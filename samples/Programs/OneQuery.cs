using Gmr.Functional;
using Gmr.Functional.IO;
using LanguageExt;

namespace Programs;

/// <summary>Reads, fits and forecasts as one query over <c>Fin</c>. The first step to fail gives the answer, and nothing is thrown.</summary>
public static class OneQuery
{
    private const string Sales = "year,sales\n2014,20.3\n2015,19.6\n2016,20.1\n2017,19.8\n2018,20.2\n2019,27.1\n2020,26.7\n2021,27.4\n2022,26.9\n2023,27.2";

    public static void Run(TextWriter output)
    {
        foreach (string table in (string[])[Sales, Sales.Replace("26.7", "26.7.1")])
        {
            output.WriteLine(NextYear(table).Match(Succ: answer => answer, Fail: error => $"refused: {error.Message}"));
        }
    }

    private static Fin<string> NextYear(string table) =>
        from series in SeriesFile.TryParse(table)
        from values in Attempt.Run(() => series.Values)
        from analysis in Structure.Level().WithShifts().TryAnalyze(values)
        from ahead in Attempt.All(analysis.Forecast(horizon: 1))
        let band = ahead[0].Observation.Quantiles([0.1, 0.5, 0.9])
        select $"{series.NextLabels(1)[0]}: {band[1]:F1}, with four chances in five from {band[0]:F1} to {band[2]:F1}";
}
