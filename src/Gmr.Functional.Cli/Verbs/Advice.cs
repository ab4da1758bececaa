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
            Remedies remedies = new(subject.Series, outline, fit.Diagnostics!.Residuals, isAuto);
            string[] tries = [.. isAuto ? [] : (string[])[Flag.Auto], .. misfits.SelectMany(remedies.For).Distinct()];
            string advice = tries.Length > 0
                ? $"Try {string.Join(" or ", tries)}"
                : "No option is likely to mend that, so take the ranges and the probabilities as rough";
            yield return $"the model does not fit the series well: {string.Join("; ", misfits.Select(doubt => doubt.Reason))}. {advice}";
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
}
