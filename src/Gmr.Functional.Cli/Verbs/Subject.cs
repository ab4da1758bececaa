using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A whole series, with the model that was given for it or the structure to fit to it.</summary>
internal sealed record Subject(Request Request, Series Series, StateSpaceModel? Given, Shape Shape, long StepsBefore)
{
    private const int SlowPeriod = 100;

    /// <summary>Every option is checked before the series is read.</summary>
    public static Subject Read(Request request, StateSpaceModel? given, SeriesOptions options)
    {
        Shape shape = request.Shape();
        _ = request.FilterOptions();
        int horizon = request.Whole(Flag.Horizon, 1, int.MaxValue) ?? 0;
        Series series = request.ReadSeries(options.For(given) with
        {
            Dimension = given?.ObservationDimension ?? 1,
            Seasons = shape.Period is int period ? [period] : null,
        });
        foreach (string notice in series.Notices)
        {
            request.Terminal.Say(notice);
        }

        RequireWidth(request, series.Columns, given);
        if (shape.Period is int asked && (int)Math.Round(series.InSteps(asked)) is int steps && steps != asked)
        {
            request.Terminal.Say($"a season of {asked} is {steps} steps in the calendar of {request.SourceName}");
            shape = shape with { Period = steps };
        }

        if (shape is { Period: > SlowPeriod } and ({ HasShifts: true } or { HasOutliers: true }))
        {
            request.Terminal.Say($"a season of {shape.Period} steps with shifts or outliers can take hours to fit; {Flag.Noise} gaussian is far quicker");
        }

        return new(request, series, Clock.Timed(given, series, options.StepsBefore, horizon), shape, options.StepsBefore);
    }

    public static Subject Read(Request request) => Read(request, request.Model(), request.SeriesOptions());

    public static void RequireWidth(Request request, IReadOnlyList<string> columns, StateSpaceModel? given)
    {
        int needed = given?.ObservationDimension ?? 1;
        if (columns.Count != needed)
        {
            throw new GmrException(request.SourceName, $"has {Words.Count(columns.Count, "column")} of values ({Words.Coordinates(columns.Count, index => Quoted.Text(columns[index]))}), "
                + (given is null ? "but a fit takes one" : $"but the model's {(given.Sensor is null ? "H" : "sensor")} observes {needed}") + (columns.Count > needed ? $"; choose with {Flag.Columns}, or name the time with {Flag.Time}" : ""));
        }
    }

    /// <summary>A failure at one step, placed at that step's line.</summary>
    public static GmrException AtRow(GmrException fault, string name, SeriesRow row) => fault.Within($"{name}, line {row.Line}");

    public ModelFit Fit()
    {
        if (Request.Member is { WantsEvents: true })
        {
            return Analyze().Fit;
        }

        ModelFit fit = Work("Fitting", options => Shape.ToStructure().Fit(Series.Observations, options));
        WarnOfDoubts(fit);
        return fit;
    }

    public Analysis Analyze()
    {
        Analysis analysis = Work("Fitting", options => Shape.ToStructure().Analyze(Series.Observations, options));
        WarnOfDoubts(analysis.Fit);
        Request.Member?.Events = analysis.Events;
        return analysis;
    }

    /// <summary>Runs the library on the series, with progress, and with its failures placed in the file.</summary>
    public T Work<T>(string activity, Func<FilterOptions, T> work)
    {
        try
        {
            using ProgressLine progress = new(Request.Terminal, activity);
            return work(Request.FilterOptions(progress));
        }
        catch (GmrException fault)
        {
            throw fault.Place.Split(' ') is ["step", string number] && long.TryParse(number, CultureInfo.InvariantCulture, out long step) && step - StepsBefore <= Series.Rows.Count
                ? AtRow(fault, Request.SourceName, Series.Rows[(int)(step - StepsBefore - 1)])
                : fault.Place == "the series" ? new(Request.SourceName, fault.Cause) : fault.Within(Request.SourceName);
        }
    }

    private void WarnOfDoubts(ModelFit fit)
    {
        if (!fit.Converged)
        {
            Request.Terminal.Say("the search for the parameters did not converge, so a better fit may exist");
        }

        if (Shape.Period is null && SeasonHint.Period(Series.Values) is int period)
        {
            Request.Terminal.Say($"{Request.SourceName} seems to repeat every {period} steps, which can hide its shifts and outliers; try {Flag.Seasonal} {period}");
        }
    }
}
