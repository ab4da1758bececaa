using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The state that <c>--resume</c> goes on from, if any, and the labels of its last steps.</summary>
internal sealed record Resumption(FilterState? State, IReadOnlyList<string> Times)
{
    public static Resumption Of(Request request, StateSpaceModel? given)
    {
        RequireModel(request, given);
        if (request.Has(Flag.Resume) && request.FilterOptions().Smoother == SmoothingMethod.Windows)
        {
            throw new GmrException(Flag.Smoother, $"windows need the whole series, and cannot go on from {Flag.Resume}");
        }

        SavedState? saved = request.Member is null && request.Text(Flag.Resume) is string path
            ? CheckpointFile.From(request.ReadJson(path), given!, request.FilterOptions())
            : request.Member?.Saved;
        return new(saved?.State, saved?.Times ?? []);
    }

    public static void RequireModel(Request request, StateSpaceModel? given)
    {
        if (given is null && (request.Has(Flag.Resume) || request.Has(Flag.SaveState)))
        {
            throw request.Missing($"{Flag.Model} to save or resume a state, since a state belongs to one model; gmr fit writes one");
        }
    }

    public SeriesOptions After(SeriesOptions options) => options with { After = Times, StepsBefore = State?.StepCount ?? 0 };
}
