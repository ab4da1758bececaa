using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>filter --by</c> on a pipe: a filter for each series, and an answer to each row as it arrives.</summary>
/// <remarks>They resume from the states before, and leave theirs in those after. A series that fails keeps the one it had.</remarks>
internal sealed class LiveFilters(
    Request request, SeriesModels models, OrderedDictionary<string, SavedState> before, OrderedDictionary<string, SavedState> after)
{
    private readonly FilterOptions filter = request.FilterOptions();

    /// <summary>Null for a series that has failed, whose later rows are passed over.</summary>
    private readonly OrderedDictionary<string, Track?> tracks = [];

    /// <summary>Whether every series was answered.</summary>
    public bool Run(Stream input, SeriesOptions options, Outputs outputs)
    {
        StreamWriter text = Outputs.TextOn(outputs.Result);
        LongTable table = new(input, TableInput.OfCommand(request.SourceName, options, request.Terminal.Say), isLive: true);
        Subject.RequireWidth(request, table.Source.Layout.ObservedNames, models.First!);
        ILookup<string, TextRow> known = table.Source.Sample.ToLookup(table.NameOf);
        CsvWriter csv = new(text);
        EstimateTable.Header(csv.Text(table.IdName), table.Source.Layout.ObservedNames, models.First!, isFitted: false).EndRow();
        foreach ((string name, TextRow row) in table.Rows())
        {
            Answer(name, row, csv, () => Start(new(name, table.Source, [.. known[name].DefaultIfEmpty(row)]), options));
            text.Flush();
        }

        text.Flush();
        foreach ((string name, Track? track) in tracks)
        {
            if (track is not null)
            {
                track.Check.Finish();
                after[name] = new(track.State, track.Reader.HasLabels ? [.. track.Times] : []);
            }
        }

        return !tracks.ContainsValue(null);
    }

    private Track Start(SeriesGroup group, SeriesOptions options)
    {
        StateSpaceModel model = models.Of(group.Name);
        SavedState saved = before.GetValueOrDefault(group.Name) ?? new(model.Start(), []);
        SeriesOptions own = options.For(model) with { After = saved.Times, StepsBefore = saved.State.StepCount };
        SeriesReader reader = group.Open(own, group.Table.Notify, isWhole: false);
        return new(model, reader, new(saved.Times), new(request, model, $"{reader.Name}: ")) { State = saved.State };
    }

    private void Answer(string name, TextRow row, CsvWriter csv, Func<Track> start)
    {
        try
        {
            if (!tracks.TryGetValue(name, out Track? track))
            {
                tracks[name] = track = start();
            }

            foreach (SeriesRow each in track?.Reader.Take(row) ?? [])
            {
                FilterStep step = FilterVerb.Step(track!.Model, track.State, each, filter, track.Reader.Name);
                track.State = step.State;
                track.Check.Add(step);
                FilterVerb.Remember(track.Times, each.Label, track.Reader);
                EstimateTable.Cells(csv.Text(name).Text(each.Label), step, Band.OfSignal(step), Readout.Plain).EndRow();
            }
        }
        catch (GmrException failure)
        {
            request.Terminal.Say($"{Remark.ForCommand(failure)}; the later rows of this series are passed over");
            tracks[name] = null;
        }
    }

    private sealed record Track(StateSpaceModel Model, SeriesReader Reader, Queue<string> Times, StreamCheck Check)
    {
        public required FilterState State { get; set; }
    }
}
