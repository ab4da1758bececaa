namespace Gmr.Functional.Cli;

/// <summary>A fit's doubts as notices, each with what to try.</summary>
internal static class Advice
{
    public static void Give(Subject subject, ModelFit fit)
    {
        foreach (string notice in Notices(subject, fit))
        {
            subject.Request.Terminal.Say(notice);
        }

        if (subject.Request.Has(Flag.Auto) && subject.Request.Format == Format.Csv)
        {
            subject.Request.Terminal.Say(FitWords.Choice(subject.Request, fit));
        }
    }

    public static IEnumerable<string> Notices(Subject subject, ModelFit fit)
    {
        Doubt[] misfits = [.. fit.Diagnostics?.Doubts.Where(doubt => doubt.IsMisfit) ?? []];
        Outline outline = fit.Structure!.Outline!;
        bool isAuto = subject.Request.Has(Flag.Auto);
        if (misfits.Length > 0)
        {
            IEnumerable<string> remedies = misfits.SelectMany(doubt => Remedies(doubt.Kind, outline, isAuto)).Distinct();
            yield return $"the model does not fit the series well: {string.Join("; ", misfits.Select(doubt => doubt.Reason))}. "
                + $"Try {string.Join(" or ", isAuto ? remedies : remedies.Prepend(Flag.Auto))}";
        }

        foreach (Doubt doubt in fit.Diagnostics?.Doubts.Where(doubt => !doubt.IsMisfit) ?? [])
        {
            yield return doubt.Reason;
        }

        if (!fit.Converged)
        {
            yield return "the search for the parameters did not converge, so a better fit may exist";
        }

        if (!isAuto && outline.Seasons.Count == 0 && SeasonHint.Period(subject.Series.Values) is int period)
        {
            yield return $"the series seems to repeat every {period} steps, which can hide its shifts and outliers; "
                + $"try {Flag.Seasonal} {period}";
        }
    }

    private static string[] Remedies(DoubtKind kind, Outline outline, bool isAuto)
    {
        string causes = $"{Flag.Regressors} for known causes such as holidays or trading days";
        return kind switch
        {
            DoubtKind.Biased when !outline.HasSlope => [$"{Flag.Trend} 2"],
            DoubtKind.UnsteadyNoise when !isAuto => outline.IsLogarithmic ? [Flag.NoiseChanges] : [Flag.Log, Flag.NoiseChanges],
            DoubtKind.Correlated when !isAuto => [$"{Flag.Seasonal} PERIOD", $"{Flag.Ar} {outline.AutoregressiveOrder + 1}"],
            _ => isAuto ? [causes] : [],
        };
    }
}
