namespace Gmr.Functional.Plots;

/// <summary>The figures, the events and the model of a smoothed series, as sections added to a page.</summary>
public static class Report
{
    /// <summary>Of each kind, so that no number of outliers crowds out a shift.</summary>
    private const int MostEvents = 100;

    /// <summary>Up to this many events are listed in order of time. A longer list begins with the largest.</summary>
    private const int InOrderOfTime = 10;

    /// <summary>The series, its events, its parts, the checks of the fit and the fitted model.</summary>
    public static Page Findings(this Page page, Analysis analysis, SeriesPlotOptions? options = null)
    {
        options ??= new();
        string join = analysis.Fit.Structure is { IsLogarithmic: true } or { IsCounted: true } ? " × " : " + ";
        string sum = $"trend{join}season{join}{(analysis.Fit.Coefficients.Count > 0 ? "regression" + join : "")}remainder";
        string episodes = analysis.Sought.Contains(EventKind.Episode) ? " Episodes are in the remainder." : "";
        page = page.Estimates(Plot.Series(analysis, options), analysis.Events, analysis.Sought, options);
        return page.Turns([.. analysis.Turns.Where(turn => !turn.IsAtEvent)], options)
            .Heading("Parts").Figures($"Observation = {sum}.{episodes}", Plot.Parts(analysis, options with { Title = null }))
            .Checks(analysis.Fit, options)
            .Parameters(analysis.Fit);
    }

    /// <summary>A fit's one-step errors, their autocorrelations and their calibration; nothing if it has no diagnostics.</summary>
    public static Page Checks(this Page page, ModelFit fit, SeriesPlotOptions? options = null)
    {
        if (fit.Diagnostics is not Diagnostics found)
        {
            return page;
        }

        static string Percent(double share) => $"{Number(Math.Round(100 * share))}%";
        string held = $"The 68% and 95% ranges held {Percent(found.Coverage68)} and {Percent(found.Coverage95)} of the values.";
        string chance = found.LjungBoxP < 0.001 ? "below 0.001" : found.LjungBoxP.ToString("0.###", InvariantCulture);
        string[] lines = [.. found.Doubts.Select(doubt => $"Note that {doubt.Reason}."), $"{held} The Ljung-Box p is {chance}."];
        return page.Heading("Checks").Paragraph(string.Join('\n', lines))
            .Figures("Each value against its forecast from the step before, events allowed for.",
                Plot.Residuals(found, (options ?? new()) with { Title = null }))
            .Figures("If the model fits, about one bar in twenty ends outside the grey band.",
                Plot.Autocorrelations(found), Plot.Calibration(found));
    }

    /// <summary>The series, its events, its track if it has one, and the model.</summary>
    /// <exception cref="GmrException">There are no steps.</exception>
    public static Page Findings(this Page page, SmoothedSeries smoothed, SeriesPlotOptions? options = null) =>
        page.Estimates(Plot.Series(smoothed, options), Events.Find(smoothed), Events.Sought(smoothed.Steps[0].Model), options ?? new())
            .Track(smoothed.Steps, new() { Forecast = options?.Forecast })
            .Noises(smoothed.Steps[0].Model);

    /// <summary>A fit's likelihood and parameters.</summary>
    public static Page Parameters(this Page page, ModelFit fit) => page
        .Heading("Fitted model")
        .Paragraph(string.Create(InvariantCulture, $"Log-likelihood {fit.LogLikelihood:F2}, AIC {fit.Aic:F2}. ")
            + (fit.Converged ? "The search converged." : "The search did not converge, so a better fit may exist."))
        .Table(
            ["Parameter", "Value", "Standard error"],
            fit.Coefficients.Select(coefficient => coefficient with { Name = $"{coefficient.Name} coefficient" }).Concat(fit.Parameters)
                .Select(each => (string[])[each.Name, Number(each.Value), each.StandardError is double error ? Number(error) : ""]));

    /// <summary>A model's matrices or functions and the components of its three mixtures, for each regime.</summary>
    public static Page Noises(this Page page, StateSpaceModel model)
    {
        if (model.Regimes is not Regimes chain)
        {
            return page.Heading("Model").Parts(model);
        }

        string[] Row(string from, ImmutableVector law) => [from, .. law.Select(Number)];
        IEnumerable<int> numbers = Enumerable.Range(1, chain.Count);
        page = page.Heading("Regimes").Table(
            ["From", .. numbers.Select(number => $"to {number}")],
            [Row("the start", chain.Initial), .. numbers.Select(number => Row($"regime {number}", chain.Transitions.Row(number - 1)))]);
        return numbers.Aggregate(page, (longer, number) => longer.Heading($"Model of regime {number}").Parts(chain.Models[number - 1]));
    }

    /// <summary>The track in the plane, if the model shows which coordinates are a position; otherwise nothing.</summary>
    public static Page Track(this Page page, IReadOnlyList<IStateEstimate> steps, TrackPlotOptions? options = null) =>
        steps.Count > 0 && (options?.X is not null || Plot.HasTrack(steps[0].Model))
            ? page.Heading("Track")
                .Figures("Each ellipse holds 95% of the Gaussian with that step's mean and covariance.", Plot.Track(steps, options))
            : page;

    private static Page Parts(this Page page, StateSpaceModel model)
    {
        string?[] lines =
        [
            model.Rates is null ? null : $"A = {model.Rates}",
            model.Motion is null ? null : $"The motion is {model.Motion}",
            model.Rates is null && model.Motion is null ? $"F = {model.Transition}" : null,
            $"G = {model.NoiseGain}",
            model.Sensor is null ? $"H = {model.Observation}" : $"The sensor is {model.Sensor}",
            model.ObservationNoiseGain is null ? null : $"D = {model.ObservationNoiseGain}",
            model.Family is null ? null : $"The counts are {model.Family}",
        ];
        (string Name, Mixture Mixture)[] mixtures =
            [("system noise", model.SystemNoise), ("observation noise", model.ObservationNoise), ("initial state", model.Initial)];
        return page.Paragraph(string.Join('\n', lines.OfType<string>())).Table(
            ["Mixture", "Weight", "Mean", "Covariance"],
            mixtures.SelectMany(source => source.Mixture.Components.Select(part =>
                (string[])[source.Name, Number(part.Weight), $"{part.Mean}", $"{part.Covariance}"])));
    }

    private static Page Estimates(
        this Page page, Figure figure, IReadOnlyList<SeriesEvent> events, IReadOnlyList<EventKind> sought, SeriesPlotOptions options)
    {
        page = page.Figures("The bands are quantiles of the whole distribution: they hold 68%, 95% and 99.7% of it.", figure)
            .Heading("Events");
        if (events.Count == 0)
        {
            return page.Paragraph(sought.Count == 0
                ? "The model allows for no events that are rare enough to look for."
                : $"No {string.Join(" or ", sought.Select(NameOf))} is more likely than not.");
        }

        bool isLong = events.Count > InOrderOfTime;
        bool hasFactors = events.Any(found => found.Factor is not null);
        string[] Row(SeriesEvent found) =>
        [
            EventList.When(found, options.Label),
            NameOf(found.Kind),
            string.Join(", ", found.Size.Select(Number)),
            .. hasFactors ? [Times(found.Factor)] : Array.Empty<string>(),
            found.Probability.ToString("F2", InvariantCulture),
            found.FirstIndex == found.LastIndex ? "" : $"{options.Label(found.FirstIndex)} to {options.Label(found.LastIndex)}",
        ];
        SeriesEvent[] rows = [.. isLong ? EventList.Largest(events, MostEvents) : events];
        string listed = rows.Length < events.Count ? $"{rows.Length} of the" : "All";
        page = isLong ? page.Paragraph($"{listed} {events.Count}, the largest first.") : page;
        return page.Table(
            ["Time", "Kind", "Size", .. hasFactors ? ["Factor"] : Array.Empty<string>(), "Probability", "Within"],
            rows.Select(Row));
    }

    private static Page Turns(this Page page, Turn[] turns, SeriesPlotOptions options) => turns.Length == 0 ? page : page
        .Paragraph("The grey dashes are the trend's turns. They are a description and not findings, since drift alone makes such turns.")
        .Table(
            ["Turn", "Kind", "Size"],
            turns.Select(turn => (string[])[options.Label(turn.Index), NameOf(turn.Kind), Number(turn.Size)]));

    /// <summary>A vast ratio says only that its divisor was next to nothing.</summary>
    private static string Times(double? factor) => factor switch
    {
        null => "",
        > 1000 => "× over 1000",
        > 0 and < 0.001 => "× under 0.001",
        _ => $"× {Number(factor.Value)}",
    };

    private static string NameOf(EventKind kind) => kind switch
    {
        EventKind.Shift => "shift",
        EventKind.Outlier => "outlier",
        EventKind.Episode => "episode",
        _ => $"change of {kind.ToString().ToLowerInvariant()}",
    };

    private static string Number(double value) => value.ToString(Math.Abs(value) is >= 1000 and < 1e12 ? "N0" : "G4", InvariantCulture);
}
