namespace Gmr.Functional;

/// <summary>Which noise took a rare value.</summary>
public enum EventKind
{
    /// <summary>The system noise: the state jumped, and stays moved.</summary>
    Shift,

    /// <summary>The observation noise: one observation is off.</summary>
    Outlier,
}

/// <summary>A shift or an outlier that is more likely than not.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record SeriesEvent
{
    internal SeriesEvent(EventKind kind, int index, int first, int last, double probability, ImmutableVector size) =>
        (Kind, Index, FirstIndex, LastIndex, Probability, Size) = (kind, index, first, last, probability, size);

    /// <summary>Shift or outlier.</summary>
    public EventKind Kind { get; }

    /// <summary>Its likeliest step, from 0. For a shift, this is the first step at the new level.</summary>
    public int Index { get; }

    /// <summary>The earliest step that shares in a shift of uncertain date.</summary>
    public int FirstIndex { get; }

    /// <summary>The latest such step.</summary>
    public int LastIndex { get; }

    /// <summary>Summed over those steps, and at most one.</summary>
    public double Probability { get; }

    /// <summary>How far it moved each observed value, given that it happened.</summary>
    public ImmutableVector Size { get; }

    /// <summary>The kind, the step, the size and the probability.</summary>
    public override string ToString() =>
        $"{Kind} at {Index} of {(Size.Count == 1 ? Text.Number(Size[0]) : Size.ToString())}, probability {Text.Number(Math.Round(Probability, 3))}";
}
