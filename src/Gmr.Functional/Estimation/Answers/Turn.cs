namespace Gmr.Functional;

/// <summary>
/// A place at which a reader would cut the series. It describes the smoothed trend and is no finding: a random walk has
/// turns too, so it has no probability.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Turn
{
    internal Turn(EventKind kind, int index, double size) => (Kind, Index, Size) = (kind, index, size);

    /// <summary><see cref="EventKind.Shift"/> or <see cref="EventKind.Slope"/>, whichever parts the straight pieces more.</summary>
    public EventKind Kind { get; }

    /// <summary>The first step of the new piece, from 0.</summary>
    public int Index { get; }

    /// <summary>In the series' own units: the gap between the pieces at the cut, or by how much a step their slopes differ.</summary>
    public double Size { get; }

    /// <summary>The same as a ratio to the level before, on a logarithmic scale; otherwise null.</summary>
    public double? Factor { get; internal init; }

    /// <summary>Whether one of <see cref="Analysis.Events"/> already tells of it.</summary>
    public bool IsAtEvent { get; internal init; }

    /// <summary>The kind, the step and the size.</summary>
    public override string ToString() => $"Turn ({Kind}) at {Index} of {Text.Number(Size)}";
}
