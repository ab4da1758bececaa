using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr filter</c>. Given a model, it holds one row at a time, unless JSON or a picture needs them all.</summary>
internal static class FilterVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        SavedFit? saved = request.Saved();
        int? lag = Lag.Of(request);
        if (saved is not null && request.FilterOptions().Smoother == SmoothingMethod.Windows)
        {
            request.Terminal.Say("a filter cannot use windows, which need the whole series; gmr smooth can");
        }

        Resumption resumed = Resumption.Of(request, saved?.Model);
        SeriesOptions options = resumed.After(request.SeriesOptions().For(saved));
        if (saved is null || saved.NeedsStructure || request.Format == Format.Json || request.WantsPictures || request.Member is not null)
        {
            Whole(Subject.Read(request, saved, options), resumed, lag, outputs);
        }
        else
        {
            Stream(request, saved.Model, options, resumed.State ?? saved.Model.Start(), outputs);
        }
    }

    /// <summary>One step of a stream, with a failure placed at its row.</summary>
    public static FilterStep Step(StateSpaceModel model, FilterState state, SeriesRow row, FilterOptions filter, string name)
    {
        try
        {
            return model.Rates is null
                ? model.Step(state, row.Observation, filter)
                : model.Step(state, new Reading(Clock.TimeOf(row, model), row.Observation), filter);
        }
        catch (GmrException fault)
        {
            throw Subject.AtRow(fault, name, row);
        }
    }

    /// <summary>Keeps the last labels, which a checkpoint needs.</summary>
    public static void Remember(Queue<string> times, string label, SeriesReader reader)
    {
        times.Enqueue(label);
        while (times.Count > reader.LabelsKept)
        {
            times.Dequeue();
        }
    }

    private static void Whole(Subject subject, Resumption resumed, int? lag, Outputs outputs)
    {
        (Request request, Series series) = (subject.Request, subject.Series);
        ModelFit? fit = subject.Given is null ? subject.Fit() : null;
        Readout readout = new(subject, fit?.Structure ?? subject.Structure);
        StateSpaceModel model = fit?.Model ?? subject.ModelFor(horizon: 0);
        FilterStep[] filtered = subject.Filter(model, readout.Structure, resumed.State);
        IStateEstimate[] steps = lag > 0 ? subject.Work("Smoothing", _ => filtered.SmoothWithLag(lag.Value).ToArray()) : filtered;
        double? error = subject.Work("Checking", _ => ErrorCheck.OfFiltering(request, [.. filtered.Take(ErrorCheck.StepsToCheck(model))]));
        Pictures.IfWanted(request, outputs)?.OfFiltering(subject, steps, fit);

        // A state belongs to the model in the file, though that may have been made anew for these rows.
        IEnumerable<string> times = series.HasLabels ? resumed.Times.Concat(series.Labels).TakeLast(series.LabelsKept) : [];
        Save(request, subject.Given ?? model, filtered[^1].State, times, outputs);
        IEnumerable<(string, IStateEstimate)> labelled = steps.Select((step, index) => (series.Labels[index], step));
        outputs.Finish(request.Format,
            json => EstimateJson.Filtered(json, readout, steps, fit, error),
            text => EstimateTable.Filtered(text, series.Columns, model, readout, labelled),
            text => Summary.Filtered(text, request.SourceName, series.Columns, labelled, readout, fit));
    }

    private static void Stream(Request request, StateSpaceModel model, SeriesOptions options, FilterState state, Outputs outputs)
    {
        FilterOptions filter = request.FilterOptions();
        StreamWriter text = Outputs.TextOn(outputs.Result);
        using FileStream? file = request.OpenSeries();
        bool isLive = request.Format == Format.Csv && file?.CanSeek != true;
        options = options with { Dimension = model.ObservationDimension };
        SeriesReader reader = new(file ?? request.Terminal.Input, request.SourceName, options, request.Terminal.Say, isLive);
        Subject.RequireWidth(request, reader.Columns, model);
        Queue<string> times = new(options.After);
        StreamCheck check = new(request, model);
        try
        {
            if (request.Format == Format.Csv)
            {
                EstimateTable.Filtered(text, reader.Columns, model, Readout.Plain, Answers());
            }
            else
            {
                Summary.Filtered(text, request.SourceName, reader.Columns, Answers(), Readout.Plain, null);
            }
        }
        finally
        {
            // The rows before a bad one have been answered, and their answers stand.
            text.Flush();
        }

        check.Finish();
        Save(request, model, state, reader.HasLabels ? times : [], outputs);
        outputs.Commit();

        IEnumerable<(string, FilterStep)> Steps()
        {
            using ProgressLine progress = new(request.Terminal, "Filtering");
            bool isQuiet = request.Format == Format.Csv && !outputs.ResultIsFile;
            foreach (SeriesRow row in reader.Rows())
            {
                FilterStep step = Step(model, state, row, filter, request.SourceName);
                state = step.State;
                check.Add(step);
                Remember(times, row.Label, reader);
                if (!isQuiet)
                {
                    progress.ReportRows(state.StepCount);
                }

                yield return (row.Label, step);
            }
        }

        IEnumerable<(string, IStateEstimate)> Answers()
        {
            foreach ((string, IStateEstimate) answer in Lag.Apply(Lag.Of(request), Steps()))
            {
                yield return answer;
                if (isLive)
                {
                    text.Flush();
                }
            }
        }
    }

    private static void Save(Request request, StateSpaceModel model, FilterState state, IEnumerable<string> times, Outputs outputs)
    {
        if (request.Member is Member member)
        {
            member.Saved = new(state, [.. times]);
        }
        else if (request.Has(Flag.SaveState))
        {
            outputs.WriteFile(Flag.SaveState, json => CheckpointFile.Put(json, state, model, request.FilterOptions(), [.. times]));
        }
    }
}
