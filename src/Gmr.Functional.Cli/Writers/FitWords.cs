namespace Gmr.Functional.Cli;

/// <summary>A fit in plain words.</summary>
internal static class FitWords
{
    public static string Flags(Request request, ModelFit fit) =>
        Shape.Spelt(fit.Structure!.Outline!)
        + (request.Has(Flag.Auto) ? $" {Flag.MaxComponents} {request.Text(Flag.MaxComponents) ?? "auto"}" : "")
        + (request.Has(Flag.Smoother) ? $" {Flag.Smoother} {request.Text(Flag.Smoother)}" : "");

    public static string Choice(Request request, ModelFit fit) =>
        $"chose {Described(fit)}; to repeat it, use {Printable(Flags(request, fit))}";

    /// <summary>What a reader should see before any result: that the model does not fit, and what was chosen.</summary>
    public static void Lead(TextWriter text, Request request, ModelFit? fit)
    {
        if (fit?.Diagnostics?.Doubts.FirstOrDefault(doubt => doubt.IsMisfit) is Doubt doubt)
        {
            text.WriteLine($"Take what follows with care. The model does not fit well: {doubt.Reason}.\n");
        }

        if (fit is not null && request.Has(Flag.Auto))
        {
            text.WriteLine($"Chose {Described(fit)}.\nTo repeat it: {Printable(Flags(request, fit))}\n");
        }
    }

    public static void Parameters(TextWriter text, Subject subject, ModelFit fit)
    {
        string what = subject.Request.Has(Flag.Auto) ? "its numbers" : Described(fit);
        string likelihood = $"log-likelihood {Words.LogLikelihood(fit.LogLikelihood)}";
        text.WriteLine(subject.Given is null
            ? $"Fitted {what}: {likelihood}, AIC {Words.LogLikelihood(fit.Aic)}{(fit.Converged ? "" : ", not converged")}."
            : $"The saved fit is {what}: {likelihood}.");
        Words.Table(text, [.. fit.Parameters.Select(parameter => Row(parameter, IsAllowance(parameter, subject.History.Count)))]);
        if (fit.Coefficients.Count > 0)
        {
            bool multiplies = fit.Structure is { IsLogarithmic: true } or { IsCounted: true };
            text.WriteLine($"The regressors' coefficients{(multiplies ? ", on the logarithmic scale" : "")}:");
            Words.Table(text, [.. fit.Coefficients.Select(coefficient => Row(coefficient, isAllowance: false))]);
        }

        if (fit.Diagnostics is Diagnostics checks)
        {
            string chance = checks.LjungBoxP < 0.001 ? "below 0.001" : Words.Number(Math.Round(checks.LjungBoxP, 3));
            string held = $"{Words.Percent(checks.Coverage68)} and {Words.Percent(checks.Coverage95)}";
            text.WriteLine($"One step ahead, the 68% and 95% ranges held {held} of the values; the Ljung-Box p is {chance}.");
        }
    }

    private static string Described(ModelFit fit) => Printable($"{fit.Structure!.Outline}");

    private static string Printable(string text) => IO.Quoted.Printable(text, 1000);

    private static bool IsAllowance(FittedParameter parameter, int length) =>
        parameter.Name.EndsWith(" probability", StringComparison.Ordinal) && parameter.Value * length < 0.08;

    private static string[] Row(FittedParameter parameter, bool isAllowance) =>
    [
        Words.Label(parameter.Name),
        Words.Number(parameter.Value),
        parameter.StandardError is double error ? $"± {Words.Number(error, 10 * error)}" : "",
        isAllowance ? "(no sign of any, so this and the next are only an allowance)" : "",
    ];
}
