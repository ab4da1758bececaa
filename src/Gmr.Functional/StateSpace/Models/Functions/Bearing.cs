using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A passive sensor: only the angle atan2(y, x) of a position from it, in radians.</summary>
/// <param name="X">The state's coordinate that holds x, counting from 0.</param>
/// <param name="Y">The one that holds y.</param>
/// <param name="OriginX">Where the sensor stands, in x.</param>
/// <param name="OriginY">Where it stands in y.</param>
public sealed record Bearing(int X, int Y, double OriginX = 0, double OriginY = 0) : StateFunction
{
    internal override int[] AngleRows => [0];

    internal override int[] Inputs => [X, Y];

    /// <summary>The coordinates and the origin.</summary>
    public override string ToString() => $"bearing of coordinates {X} and {Y} from {ImmutableVector.Create(OriginX, OriginY)}";

    internal override int OutputsFor(int stateDimension) => 1;

    internal override string? Misfit(int stateDimension) =>
        Moments.AreFinite([OriginX, OriginY]) ? base.Misfit(stateDimension) : "has an origin that is not finite";

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result) =>
        result[0] = Math.Atan2(state[Y] - OriginY, state[X] - OriginX);
}
