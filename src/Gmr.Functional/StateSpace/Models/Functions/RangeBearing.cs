using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A radar: the distance of a position from the sensor, and its angle atan2(y, x) in radians.</summary>
/// <param name="X">The state's coordinate that holds x, counting from 0.</param>
/// <param name="Y">The one that holds y.</param>
/// <param name="OriginX">Where the sensor stands, in x.</param>
/// <param name="OriginY">Where it stands in y.</param>
public sealed record RangeBearing(int X, int Y, double OriginX = 0, double OriginY = 0) : StateFunction
{
    internal override int[] AngleRows => [1];

    internal override int[] Inputs => [X, Y];

    /// <summary>The coordinates and the origin.</summary>
    public override string ToString() =>
        $"range and bearing of coordinates {X} and {Y} from {ImmutableVector.Create(OriginX, OriginY)}";

    internal override int OutputsFor(int stateDimension) => 2;

    internal override string? Misfit(int stateDimension) =>
        Moments.AreFinite([OriginX, OriginY]) ? base.Misfit(stateDimension) : "has an origin that is not finite";

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result)
    {
        double x = state[X] - OriginX;
        double y = state[Y] - OriginY;
        result[0] = Math.Sqrt((x * x) + (y * y));
        result[1] = Math.Atan2(y, x);
    }
}
