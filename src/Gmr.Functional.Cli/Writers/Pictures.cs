using Gmr.Functional.Plots;

namespace Gmr.Functional.Cli;

/// <summary>Answers <c>--plot</c> and <c>--report</c>. Only this class uses the plotting library, so no other run loads it.</summary>
internal sealed class Pictures(Request request, Outputs outputs)
{
    private string Name => Path.GetFileName(request.SourceName);

    public void OfReduction(Reduced reduced)
    {
        Figure figure = Plot.Reduction(reduced.Original, reduced.Mixture);
        OfMixture(figure, ReductionWriter.Headline(reduced), ReductionWriter.ComponentRows(reduced.Mixture, reduced.Clusters));
    }

    public void OfDensity(Estimated estimated)
    {
        SampleTable table = estimated.Table;
        bool hasContours = table.Columns.Length > 1 && (estimated with { Mixture = estimated.Mixture.Marginal(0, 1) }).HasDensity;
        PlotOptions options = new() { Title = $"{Name}, density", XLabel = table.Columns[0], YLabel = hasContours ? table.Columns[1] : null };
        Figure figure = Plot.Samples(Mixture.PointMasses(table.Points, table.Weights), estimated.Mixture, options);
        OfMixture(figure, DensityWriter.Headline(estimated), ReductionWriter.ComponentRows(estimated.Mixture, clusters: null));
    }

    public void OfSmoothing(Subject subject, SmoothedSeries smoothed, Analysis? analysis) => Write(
        () => Track(smoothed.Steps) ?? Plot.Series(smoothed, Options(subject, "smoothed")),
        page => analysis is null
            ? Introduced(page, subject).Findings(smoothed, Options(subject, "smoothed"))
            : Introduced(page, subject).Findings(analysis, Options(subject, "smoothed")));

    public void OfFiltering(Subject subject, IStateEstimate[] steps, ModelFit? fit)
    {
        int lag = Lag.Of(request) ?? 0;
        Figure figure = Plot.Estimates(steps, Options(subject, lag == 0 ? "filtered" : $"filtered with a lag of {lag}"));
        string caption = $"Each estimate uses only the observations up to {(lag == 0 ? "" : $"{lag} after ")}its own step.";
        Write(() => Track(steps) ?? figure, page => WithModel(Introduced(page, subject).Figures(caption, figure).Track(steps), steps[0].Model, fit));
    }

    public void OfForecast(Subject subject, StateSpaceModel model, ModelFit? fit, ForecastStep[] steps, List<string[]> rows)
    {
        SeriesPlotOptions options = Options(subject, "forecast") with
        {
            Forecast = steps,
            Labels = [.. subject.Series.Labels, .. subject.Series.NextLabels(steps.Length)],
            Dates = subject.Series.Dates is null ? null : [.. subject.Series.Dates, .. subject.Series.NextDates(steps.Length)],
        };

        // A filter's past is rougher than a smoother's, but it needs no observation noise.
        Figure figure = subject.Work("Drawing", filter => fit is null
            ? Plot.Series(model.Filter(subject.Series.Observations, filter), options)
            : Plot.Series(model.Smooth(subject.Series.Observations, filter), options));
        Write(() => figure, page => WithModel(WithTable(Introduced(page, subject).Figures("The forecast's bands include the observation noise.", figure).Heading("Forecast"), rows), model, fit));
    }

    public void OfSimulation(StateSpaceModel model, IEnumerable<SimulatedStep> steps, int seed)
    {
        Figure figure = Plot.Observations(steps.Select(step => step.Observation), new() { Title = $"Drawn from {Name} with seed {seed}" });
        Write(() => figure, page => page.Figures("", figure).Noises(model));
    }

    private static Page Introduced(Page page, Subject subject) => page.Paragraph(string.Join('\n', [$"{Summary.Extent(subject)}.", .. subject.Series.Notices]));

    private static Page WithModel(Page page, StateSpaceModel model, ModelFit? fit) => fit is null ? page.Noises(model) : page.Parameters(fit);

    private static Page WithTable(Page page, List<string[]> rows) => page.Table(rows[0], rows.Skip(1));

    private void OfMixture(Figure figure, string headline, List<string[]> components) =>
        Write(() => figure, page => WithTable(page.Paragraph(headline).Figures("", figure).Heading("Components"), components));

    /// <summary>A model with a radar, a bearing or a turn is drawn in the plane. Its readings over time are in the report.</summary>
    private Figure? Track(IReadOnlyList<IStateEstimate> steps) =>
        steps[0].Model is { Sensor: not null } or { Motion: not null } && Plot.HasTrack(steps[0].Model) ? Plot.Track(steps, new() { Title = Name }) : null;

    private SeriesPlotOptions Options(Subject subject, string what) => new()
    {
        Title = $"{Name}, {what}",
        XLabel = subject.Series.TimeColumn ?? (subject.Series.HasLabels ? null : "step"),
        Labels = subject.Series.Labels,
        Dates = subject.Series.Dates,
        Columns = subject.Series.Columns,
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
