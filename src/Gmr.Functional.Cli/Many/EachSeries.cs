using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>--by</c>: runs a verb on each series of a long table, as if each had a file of its own.</summary>
internal static class EachSeries
{
    /// <summary>Whether every series was answered.</summary>
    public static bool Run(Verb verb, Request request, Outputs outputs)
    {
        SeriesModels models = new(request);
        StateSpaceModel? model = models.First;
        FilterOptions filter = request.FilterOptions();
        Resumption.RequireModel(request, model);
        OrderedDictionary<string, SavedState> before =
            request.Text(Flag.Resume) is string path ? JointCheckpoint.From(request.ReadJson(path), models.Of, filter) : [];
        OrderedDictionary<string, SavedState> after = new(before);
        SeriesOptions options = request.SeriesOptions().For(models.FirstFit) with
        {
            By = request.Text(Flag.By),
            Dimension = model?.ObservationDimension ?? 1,
            KnownNames = [.. models.Names, .. before.Keys],
        };

        using FileStream? file = request.OpenSeries();
        Stream input = file ?? request.Terminal.Input;
        bool canStream = verb.Name == "filter" && model is not null && request.Format == Format.Csv && !request.WantsPictures;
        if (canStream && !input.CanSeek && !request.Has(Flag.Lag) && models.CanStream)
        {
            bool isWhole = new LiveFilters(request, models, before, after).Run(input, options, outputs);
            Save();
            outputs.Commit();
            return isWhole;
        }

        using GroupedFile groups = new(input, TableInput.OfCommand(request.SourceName, options, request.Terminal.Say));
        Subject.RequireWidth(request, groups.Columns, model);
        using JoinedOutput joined = new(request.Format, groups.IdName);
        bool isRanked = (request.Format == Format.Text || request.WantsPictures) && !request.Has(Flag.Resume);
        Overview overview = new(request, groups.IdName, isRanked);
        using (ProgressLine progress = new(request.Terminal, $"Working on {groups.Count} series:"))
        {
            Answer Work(SeriesGroup group) => Answer.Of(verb, models, group, before.GetValueOrDefault(group.Name), isRanked);
            foreach (Answer answer in groups.Map(Work, request.Run(progress)))
            {
                overview.Add(answer.UsageFault is null ? answer : throw answer.UsageFault);
                joined.Add(answer);
                if (answer.Saved is not null && request.Has(Flag.SaveState))
                {
                    after[answer.Name] = answer.Saved;
                }
            }
        }

        overview.Finish();
        if (request.WantsPictures)
        {
            overview.Draw(outputs, group =>
                Answer.Picture(verb, models.RequestFor(group.Name), group, before.GetValueOrDefault(group.Name)));
        }

        Save();
        outputs.FinishText(text => joined.WriteTo(text, overview));
        return overview.Failed == 0;

        void Save()
        {
            if (request.Has(Flag.SaveState))
            {
                outputs.WriteFile(Flag.SaveState, json => JointCheckpoint.Put(json, after, models.Of, filter));
            }
        }
    }
}
