using Gmr.Functional.Plots;

namespace Gmr.Functional.Cli;

/// <summary>Answers <c>--plot</c> and <c>--report</c>. Only this class uses the plotting library, so no other run loads it.</summary>
internal sealed class Pictures(Request request, Outputs outputs)
{
    private string Name => Path.GetFileName(request.SourceName);

    public static Pictures? IfWanted(Request request, Outputs outputs) => request.WantsPictures ? new(request, outputs) : null;

    public void OfReduction(Reduced reduced)
    {
        Figure figure = Plot.Reduction(reduced.Original, reduced.Mixture);
        OfMixture(figure, ReductionWriter.Headline(reduced), ReductionWriter.ComponentRows(reduced.Mixture, reduced.Clusters));
    }

    public void OfDensity(Estimated estimated)
    {
        SampleTable table = estimated.Table;
        bool hasContours = table.Columns.Length > 1 && (estimated with { Mixture = estimated.Mixture.Marginal(0, 1) }).HasDensity;
        string? up = hasContours ? table.Columns[1] : null;
        PlotOptions options = new() { Title = $"{Name}, density", XLabel = table.Columns[0], YLabel = up };
        Figure figure = Plot.Samples(Mixture.PointMasses(table.Points, table.Weights), estimated.Mixture, options);
        OfMixture(figure, DensityWriter.Headline(estimated), ReductionWriter.ComponentRows(estimated.Mixture, clusters: null));
    }

    public void OfSmoothing(Subject subject, SmoothedSeries smoothed, Analysis? analysis)
    {
        SeriesPlotOptions options = Options(subject, "smoothed");
        Page Start(Page page) => Introduced(page, subject, analysis?.Fit);
        Write(
            () => analysis is null ? Track(smoothed.Steps) ?? Plot.Series(smoothed, options) : Plot.Series(analysis, options),
            page => analysis is null ? Start(page).Findings(smoothed, options) : Start(page).Findings(analysis, options));
    }

    public void OfFiltering(Subject subject, IStateEstimate[] steps, ModelFit? fit)
    {
        int lag = Lag.Of(request) ?? 0;
        Figure figure = Plot.Estimates(steps, Options(subject, lag == 0 ? "filtered" : $"filtered with a lag of {lag}") with
        {
            Structure = fit?.Structure ?? subject.Structure,
        });
        string caption = $"Each estimate uses only the observations up to {(lag == 0 ? "" : $"{lag} after ")}its own step.";
        Page Start(Page page) => Introduced(page, subject, fit).Figures(caption, figure).Track(steps);
        Write(() => Track(steps) ?? figure, page => fit is null ? Start(page).Noises(steps[0].Model) : Start(page).Parameters(fit));
    }

    /// <summary>The past is the analysis if there is one, and else a filter's steps, which need no observation noise.</summary>
    public void OfForecast(Subject subject, Analysis? analysis, FilterStep[] past, ForecastStep[] steps, List<string[]> rows)
    {
        SeriesPlotOptions options = Options(subject, "forecast") with
        {
            Forecast = steps,
            Labels = [.. subject.Series.Labels, .. subject.Series.NextLabels(steps.Length)],
            Dates = subject.Series.Dates is null ? null : [.. subject.Series.Dates, .. subject.Series.NextDates(steps.Length)],
        };
        Figure figure = analysis is null ? Plot.Series(past, options) : Plot.Series(analysis, options);
        ModelFit? fit = analysis?.Fit;
        Page Start(Page page) => Introduced(page, subject, fit).Figures("The forecast's bands include the observation noise.", figure)
            .Heading("Forecast").Paragraph("Each step's median, and its range.").Table(rows[0], rows.Skip(1));
        Write(() => figure, page => fit is null ? Start(page).Noises(past[0].Model) : Start(page).Checks(fit, options).Parameters(fit));
    }

    public void OfSimulation(StateSpaceModel model, IEnumerable<ImmutableVector> observations, int seed)
    {
        Figure figure = Plot.Observations(observations, new() { Title = $"Drawn from {Name} with seed {seed}" });
        Write(() => figure, page => page.Figures("", figure).Noises(model));
    }

    /// <summary>Doubts come before anything else.</summary>
    private Page Introduced(Page page, Subject subject, ModelFit? fit)
    {
        static string Sentence(string notice) => $"{char.ToUpperInvariant(notice[0])}{notice[1..]}.";
        string[] doubts = fit is null ? [] : [.. Advice.Notices(subject, fit).Select(Sentence)];
        string[] chosen = fit is not null && request.Has(Flag.Auto) ? [Sentence(FitWords.Choice(request, fit))] : [];
        page = doubts.Length == 0 ? page : page.Paragraph(string.Join('\n', doubts));
        return page.Paragraph(string.Join('\n', [$"{Summary.Extent(subject)}.", .. subject.Series.Notices, .. chosen]));
    }

    private void OfMixture(Figure figure, string headline, List<string[]> rows) =>
        Write(() => figure, page => page.Paragraph(headline).Figures("", figure).Heading("Components").Table(rows[0], rows.Skip(1)));

    /// <summary>A model with a radar, a bearing or a turn is drawn in the plane. Its readings over time are in the report.</summary>
    private Figure? Track(IReadOnlyList<IStateEstimate> steps) =>
        steps[0].Model is { Sensor: not null } or { Motion: not null } && Plot.HasTrack(steps[0].Model)
            ? Plot.Track(steps, new() { Title = Name })
            : null;

    private SeriesPlotOptions Options(Subject subject, string what) => new()
    {
        Title = $"{Name}, {what}",
        XLabel = subject.Series.TimeColumn ?? (subject.Series.HasLabels ? null : "step"),
        Labels = subject.Series.Labels,
        Dates = subject.Series.Dates,
        Columns = subject.Series.Columns,
        Structure = subject.Given is null ? null : subject.Structure,
    };

    private void Write(Func<Figure> figure, Func<Page, Page> report)
    {
        if (request.Has(Flag.Plot))
        {
            outputs.WriteFile(Flag.Plot, figure().Svg);
        }

        if (request.Has(Flag.Report))
        {
            outputs.WriteFile(Flag.Report, report(new(Name)).Html);
        }
    }
}
