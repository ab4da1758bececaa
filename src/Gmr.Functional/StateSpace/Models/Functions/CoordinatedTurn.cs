namespace Gmr.Functional;

/// <summary>
/// Motion at constant speed on a circle, at a rate of turn ω that is itself a coordinate, in radians for each unit of time and
/// anticlockwise. The state is (x, vx, y, vy, ω) unless other coordinates are named; any more are left as they are.
/// </summary>
/// <param name="X">The coordinate that holds x, counting from 0.</param>
/// <param name="VelocityX">The one that holds its velocity.</param>
/// <param name="Y">The one that holds y.</param>
/// <param name="VelocityY">The one that holds its velocity.</param>
/// <param name="TurnRate">The one that holds ω.</param>
/// <param name="Period">
/// The length of a step in discrete time. In continuous time it multiplies each interval, so leave it at 1.
/// </param>
public sealed record CoordinatedTurn(
    int X = 0, int VelocityX = 1, int Y = 2, int VelocityY = 3, int TurnRate = 4, double Period = 1)
    : StateFunction
{
    /// <summary>The coordinates and the period.</summary>
    public override string ToString() =>
        $"coordinated turn of coordinates {X}, {VelocityX}, {Y}, {VelocityY} and {TurnRate}, with period {Text.Number(Period)}";

    internal override int OutputsFor(int stateDimension) => stateDimension;

    internal override string? Misfit(int stateDimension) => Period is > 0 and < double.PositiveInfinity
        ? CoordinateFault([X, VelocityX, Y, VelocityY, TurnRate], stateDimension)
        : $"has the period {Text.Exact(Period)}, which must be finite and above zero";

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result)
    {
        // By half the angle, which keeps its digits on a nearly straight course: the chord is the velocity turned by that half.
        double duration = Period * at.Interval;
        double half = state[TurnRate] * duration / 2;
        (double sine, double cosine) = Math.SinCos(half);
        double chord = half == 0 ? duration : duration * sine / half;
        double midwayX = (cosine * state[VelocityX]) - (sine * state[VelocityY]);
        double midwayY = (sine * state[VelocityX]) + (cosine * state[VelocityY]);
        state.CopyTo(result);
        result[X] += chord * midwayX;
        result[Y] += chord * midwayY;
        result[VelocityX] = (cosine * midwayX) - (sine * midwayY);
        result[VelocityY] = (sine * midwayX) + (cosine * midwayY);
    }
}
