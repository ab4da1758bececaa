namespace Gmr.Functional;

/// <summary>What happened. A later version may add kinds.</summary>
public enum EventKind
{
    /// <summary>The system noise took a rare value: the state jumped, and stays moved.</summary>
    Shift,

    /// <summary>The observation noise did: one observation is off.</summary>
    Outlier,

    /// <summary>The slope changed.</summary>
    Slope,

    /// <summary>The noise changed its size.</summary>
    Noise,

    /// <summary>The series left its level for a while: a departure that ends or fades, such as an outage or a campaign.</summary>
    Episode,
}

/// <summary>An event that is more likely than not.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SeriesEvent
{
    internal SeriesEvent(EventKind kind, EventSpan span, ImmutableVector size)
    {
        Kind = kind;
        (Index, FirstIndex, LastIndex, Probability) = span;
        Size = size;
    }

    /// <summary>Which kind.</summary>
    public EventKind Kind { get; internal init; }

    /// <summary>Its likeliest step, from 0. For a shift, this is the first step at the new level, and for an episode its first.</summary>
    public int Index { get; }

    /// <summary>The earliest step that shares in an event of uncertain date.</summary>
    public int FirstIndex { get; }

    /// <summary>The latest such step.</summary>
    public int LastIndex { get; }

    /// <summary>An episode's last step. Null if it has not ended, and for other kinds.</summary>
    public int? EndIndex { get; internal init; }

    /// <summary>Summed over those steps, and at most one.</summary>
    public double Probability { get; internal init; }

    /// <summary>
    /// In the series' own units, for each observed value: how far the level moved over the span beyond its slope, how far an
    /// outlier lies off, by how much a step the slope changed, by how much the noise's deviation did, or how far from the level
    /// an episode began.
    /// </summary>
    public ImmutableVector Size { get; internal init; }

    /// <summary>
    /// The same as a ratio, on a logarithmic scale and for a change of noise; otherwise null. An outage can make it zero.
    /// </summary>
    public double? Factor { get; internal init; }

    /// <summary>
    /// For ranking the events of one series: the root sum of squares of its effect on up to nine steps, so that a shift counts
    /// as three outliers of its size.
    /// </summary>
    public double Prominence { get; internal init; }

    /// <summary>Always false. A gradual change is no event, but may be among <see cref="Analysis.Turns"/>.</summary>
    public bool IsGradual { get; }

    /// <summary>The kind, the step, the size and the probability.</summary>
    public override string ToString() =>
        $"{Kind} at {Index} of {(Size.Count == 1 ? Text.Number(Size[0]) : Size.ToString())}, probability {Text.Number(Math.Round(Probability, 3))}";
}
