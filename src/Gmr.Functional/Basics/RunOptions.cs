namespace Gmr.Functional;

/// <summary>How a long call runs. Nothing here changes its result by a bit.</summary>
public sealed record RunOptions
{
    /// <summary>One thread, no cancellation, no progress.</summary>
    public static RunOptions Default { get; } = new();

    /// <summary>The most threads to use, the caller's included. Above 1, a criterion of your own must be thread-safe.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new GmrException("threads", $"must be at least 1, not {value}");
    } = 1;

    /// <summary>Stops the call with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told the fraction done, from 0 to 1, on the caller's thread. A lazy sequence reports none.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The vector width to run on; only tests choose another.</summary>
    internal Kernels.Engine Engine { get; init; } = Kernels.Engine.Widest;

    /// <summary>The search for the cheapest pair, if not the quickest; only tests choose one.</summary>
    internal Kernels.SearchKind? Search { get; init; }

    /// <summary>Reports progress and honours cancellation.</summary>
    internal void Reached(double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(fraction);
    }

    /// <summary>Options for a part of the work, whose progress spans these fractions of the whole.</summary>
    internal RunOptions Part(double from, double to) =>
        Progress is null ? this : this with { Progress = new PartProgress(Progress, from, to) };

    /// <summary>Options for an inner call whose progress means nothing to the caller.</summary>
    internal RunOptions Silent() => Progress is null ? this : this with { Progress = null };

    private sealed class PartProgress(IProgress<double> whole, double from, double to) : IProgress<double>
    {
        public void Report(double value) => whole.Report(value >= 1 ? to : from + ((to - from) * value));
    }
}
