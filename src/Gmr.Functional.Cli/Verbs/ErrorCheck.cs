namespace Gmr.Functional.Cli;

/// <summary>The error of an approximation, with a notice when it is poor.</summary>
internal static class ErrorCheck
{
    /// <summary>An approximation is poor if its error may be more than this share of a standard deviation.</summary>
    private const double Poor = 0.15;

    public static double OfSmoothing(Subject subject, SmoothedSeries smoothed)
    {
        double error = subject.Work("Checking", _ => smoothed.EstimatedError);
        Request request = subject.Request;
        if (error > Poor)
        {
            bool isForced = request.FilterOptions().Smoother != SmoothingMethod.Auto && IsWide(smoothed.Steps[0].Model);
            request.Terminal.Say($"{Finding(error)}; try {(isForced ? $"{Flag.Smoother} auto" : More(request))}");
        }

        return error;
    }

    /// <summary>The checked posterior of a wide model's rows. Null for any other, and if only a filter can take them.</summary>
    public static SmoothedSeries? PosteriorOf(Subject subject, StateSpaceModel model)
    {
        IReadOnlyList<ImmutableVector> rows = subject.OnTheScaleOf(subject.Structure);
        try
        {
            SmoothedSeries? smoothed = IsWide(model) ? subject.Work("Smoothing", options => model.Smooth(rows, options)) : null;
            _ = smoothed is null ? 0 : OfSmoothing(subject, smoothed);
            return smoothed;
        }
        catch (GmrException)
        {
            // A fault that is not the smoother's alone comes again from the filter.
            return null;
        }
    }

    /// <summary>How many of a filter's first steps are held and checked.</summary>
    public static int StepsToCheck(StateSpaceModel model)
    {
        const int Most = 500, Room = 1 << 21;
        return IsWide(model) ? Math.Min(Most, Room / (model.StateDimension * model.StateDimension)) : 0;
    }

    /// <summary>Null if there are no steps to check.</summary>
    public static double? OfFiltering(Request request, IReadOnlyList<FilterStep> first, string subject = "")
    {
        double? error = first.Count == 0 ? null : first.EstimateError(Lag.Of(request) ?? 0);
        if (error > Poor)
        {
            request.Terminal.Say($"{subject}over the first {Words.Count(first.Count, "step")}, {Finding(error.Value)}, since a filter "
                + $"must merge away events that only later rows confirm; try gmr smooth, or {More(request)}");
        }

        return error;
    }

    /// <summary>Whether a filter has paths to merge, and many coordinates that only later rows can tell apart.</summary>
    private static bool IsWide(StateSpaceModel model) => model.StateDimension > 3 * model.ObservationDimension
        && (model.Regimes is not null || model.SystemNoise.Count * model.ObservationNoise.Count > 1);

    private static string Finding(double error) =>
        $"the approximation is poor: the estimates may be off by {Words.Number(error, 10 * error)} of their deviation";

    private static string More(Request request) =>
        $"{Flag.MaxComponents} {Math.Min(Limits.KeptComponents, 4 * request.FilterOptions().MaxComponents)}";
}

/// <summary>Holds a stream's first steps, and checks them when it has enough or the stream ends.</summary>
internal sealed class StreamCheck(Request request, StateSpaceModel model, string subject = "")
{
    private readonly List<FilterStep> first = [];
    private int wanted = ErrorCheck.StepsToCheck(model);

    public void Add(FilterStep step)
    {
        if (wanted > 0)
        {
            first.Add(step);
        }

        if (wanted > 0 && --wanted == 0)
        {
            Finish();
        }
    }

    public void Finish()
    {
        ErrorCheck.OfFiltering(request, first, subject);
        first.Clear();
    }
}
