using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A whole series, with the model that was given for it or the structure to fit to it.</summary>
/// <param name="Request">What was asked.</param>
/// <param name="Series">What was read.</param>
/// <param name="Given">The model in the file named, if one was.</param>
/// <param name="Structure">What is to be fitted, or what that file keeps beside its model.</param>
/// <param name="StepsBefore">How many steps a resumed state has behind it.</param>
internal sealed record Subject(Request Request, Series Series, StateSpaceModel? Given, Structure? Structure, long StepsBefore)
{
    /// <summary>The rows that are the series so far. For a forecast, the last ones may hold only its regressors' future values.</summary>
    public IReadOnlyList<ImmutableVector> History => field ??= Request.Has(Flag.Horizon) && Series.RegressorColumns.Count > 0
        ? [.. Series.Observations.Reverse().SkipWhile(row => row.All(double.IsNaN)).Reverse()]
        : Series.Observations;

    /// <summary>Every option is checked before the series is read.</summary>
    public static Subject Read(Request request, SavedFit? saved, SeriesOptions options)
    {
        Shape shape = Shape.Of(request);
        _ = request.FilterOptions();
        int horizon = request.Whole(Flag.Horizon, 1, int.MaxValue) ?? 0;
        StateSpaceModel? given = saved?.Model;
        Series series = request.ReadSeries(options.For(saved) with
        {
            Dimension = given?.ObservationDimension ?? 1,
            Seasons = Shape.Calendar(saved?.Outline ?? shape.Told, shape.IsAuto),
        });
        foreach (string notice in series.Notices)
        {
            request.Terminal.Say(notice);
        }

        RequireWidth(request, series.Columns, given);
        Subject subject = new(request, series, Clock.Timed(given, series, options.StepsBefore, horizon), null, options.StepsBefore);
        Structure? structure = subject.Placed(() => saved is null ? shape.For(series, request.Terminal.Say) : Kept(saved, series, options.StepsBefore));
        subject = subject with { Structure = structure };
        Duration.Warn(subject);
        return subject;
    }

    public static Subject Read(Request request) => Read(request, request.Saved(), request.SeriesOptions());

    public static void RequireWidth(Request request, IReadOnlyList<string> columns, StateSpaceModel? given)
    {
        int needed = given?.ObservationDimension ?? 1;
        if (columns.Count == needed)
        {
            return;
        }

        string names = Words.Coordinates(columns.Count, index => Quoted.Text(columns[index]));
        string wanted = given is null ? "a fit takes one" : $"the model's {(given.Sensor is null ? "H" : "sensor")} observes {needed}";
        string advice = columns.Count > needed ? $"; choose with {Flag.Columns}, or name the time with {Flag.Time}" : "";
        throw new GmrException(request.SourceName, $"has {Words.Count(columns.Count, "column")} of values ({names}), but {wanted}{advice}");
    }

    /// <summary>A failure at one step, placed at that step's line.</summary>
    public static GmrException AtRow(GmrException fault, string name, SeriesRow row) => fault.Within($"{name}, line {row.Line}");

    public ModelFit Fit()
    {
        if (Request.Member is { WantsEvents: true })
        {
            return Analyze().Fit;
        }

        ModelFit fit = Work("Fitting", options => Structure!.Fit(History, options));
        Advice.Give(this, fit);
        return fit;
    }

    public Analysis Analyze()
    {
        Analysis analysis = Work(Given is null ? "Fitting" : "Smoothing", options => Structure!.Analyze(History, options));
        Advice.Give(this, analysis.Fit);
        Request.Member?.Events = analysis.Events;
        return analysis;
    }

    /// <summary>A forecast needs their future values, which is checked before a fit that may be long.</summary>
    public void RequireRegressors(int horizon)
    {
        foreach (string name in Series.RegressorColumns)
        {
            int known = Series.Regressor(name).Skip(History.Count).TakeWhile(value => !double.IsNaN(value)).Count();
            if (known < horizon)
            {
                throw new GmrException(Request.SourceName, $"has the regressor {Quoted.Text(name)} for {Words.Count(known, "step")} after the last "
                    + $"observation, but {Flag.Horizon} is {horizon}; add rows with its future values and no observation");
            }
        }
    }

    public IReadOnlyList<string> LabelsAhead(int horizon) => [.. Series.Labels.Skip(History.Count).Concat(Series.NextLabels(horizon)).Take(horizon)];

    /// <summary>The rows so far as a structure's model takes them, if there is one.</summary>
    public IReadOnlyList<ImmutableVector> OnTheScaleOf(Structure? structure) => Placed(() => structure?.OnItsScale(History, StepsBefore) ?? History);

    /// <summary>The given model, made anew from its structure for these rows and so many more where it follows them.</summary>
    public StateSpaceModel ModelFor(int horizon) =>
        Structure is null ? Given! : Placed(() => Structure.ToModel(Given!.Initial, (int)Math.Min(int.MaxValue, StepsBefore + History.Count + horizon)));

    public FilterState StateAfter(StateSpaceModel model)
    {
        IReadOnlyList<ImmutableVector> rows = OnTheScaleOf(Structure);
        return ErrorCheck.PosteriorOf(this, model)?.Ending ?? Work("Filtering", options => model.StateAfter(rows, options));
    }

    /// <summary>Filters the rows on the scale of a structure, if there is one, and gives all the steps or the last.</summary>
    public FilterStep[] Filter(StateSpaceModel model, Structure? structure, FilterState? from, bool keepsAll = true)
    {
        IReadOnlyList<ImmutableVector> rows = OnTheScaleOf(structure);
        return Work("Filtering", options =>
        {
            IEnumerable<FilterStep> steps = model.Filter(rows, options, from).Select((step, index) =>
            {
                options.Run.Progress?.Report((double)index / rows.Count);
                return step;
            });
            return (keepsAll ? steps : steps.TakeLast(1)).ToArray();
        });
    }

    /// <summary>Runs the library on the series, with progress, and with its failures placed in the file.</summary>
    public T Work<T>(string activity, Func<FilterOptions, T> work) => Placed(() =>
    {
        using ProgressLine progress = new(Request.Terminal, activity);
        return work(Request.FilterOptions(progress));
    });

    /// <summary>Null if the file has no structure, or if its model has been edited and can serve alone.</summary>
    private static Structure? Kept(SavedFit saved, Series series, long stepsBefore)
    {
        if (saved.NeedsStructure)
        {
            return saved.StructureFor(series, stepsBefore);
        }

        try
        {
            Structure? structure = saved.Outline is null ? null : saved.StructureFor(series, stepsBefore);
            bool isObserved = series.Observations.Any(row => !double.IsNaN(row[0]));
            return isObserved && structure?.ToModel(saved.Model.Initial) == saved.Model ? structure : null;
        }
        catch (GmrException)
        {
            return null;
        }
    }

    private T Placed<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (GmrException fault) when (!fault.Place.StartsWith("--", StringComparison.Ordinal))
        {
            long step = 0;
            bool isStep = fault.Place.Split(' ') is ["step", string number] && long.TryParse(number, CultureInfo.InvariantCulture, out step);
            if (isStep && step > StepsBefore && step - StepsBefore <= Series.Rows.Count)
            {
                throw AtRow(fault, Request.SourceName, Series.Rows[(int)(step - StepsBefore - 1)]);
            }

            throw fault.Place == "the series" ? new(Request.SourceName, fault.Cause) : fault.Within(Request.SourceName);
        }
    }
}
