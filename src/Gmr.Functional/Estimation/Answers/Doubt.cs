namespace Gmr.Functional;

/// <summary>Why a fit's answers may mislead. A later version may add kinds.</summary>
public enum DoubtKind
{
    /// <summary>The errors keep one sign, as when a slope is missing.</summary>
    Biased,

    /// <summary>The errors follow one another, as when a season or an autoregression is missing.</summary>
    Correlated,

    /// <summary>The errors grow or shrink along the series.</summary>
    UnsteadyNoise,

    /// <summary>The forecasts' ranges hold too many or too few of the observations.</summary>
    Miscalibrated,

    /// <summary>An event's probability ended at its cap, so the events are standing in for something else.</summary>
    TooManyEvents,

    /// <summary>A long run of one value was taken as no evidence about the noise.</summary>
    Frozen,

    /// <summary>The last value could be a shift or an outlier.</summary>
    LastValue,
}

/// <summary>Something that a reader should know before trusting a fit.</summary>
/// <param name="Kind">Which kind.</param>
/// <param name="Reason">The finding in words, with its figures.</param>
public sealed record Doubt(DoubtKind Kind, string Reason)
{
    /// <summary>Whether it says that the model does not fit the series.</summary>
    public bool IsMisfit => Kind < DoubtKind.Frozen;

    /// <summary>
    /// The figure behind a misfit: the mean residual, the correlation, the errors' size at the end over that at the start,
    /// the share of values in the 68% ranges, or the events' probability. Otherwise null.
    /// </summary>
    public double? Measure { get; internal init; }

    /// <summary>How many steps apart the errors are most correlated; null for other kinds.</summary>
    public int? Lag { get; internal init; }

    /// <summary>The kind of event of which there are too many; null for other kinds.</summary>
    public EventKind? EventKind { get; internal init; }

    /// <summary>The reason.</summary>
    public override string ToString() => Reason;
}
