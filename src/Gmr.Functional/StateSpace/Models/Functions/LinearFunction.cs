using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A matrix as a function, so that it can stand beside others in a <see cref="SensorGroup"/>.</summary>
/// <param name="Matrix">What multiplies the state.</param>
public sealed record LinearFunction(Stepwise Matrix) : StateFunction
{
    /// <summary>The matrix.</summary>
    public override string ToString() => Matrix.ToString();

    internal override int OutputsFor(int stateDimension) => Matrix.RowCount;

    internal override string? Misfit(int stateDimension) =>
        Matrix.ColumnCount == stateDimension
            ? null
            : $"has a matrix of {Matrix.ColumnCount} columns, but the state has {stateDimension} coordinates";

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result)
    {
        ImmutableMatrix matrix = Matrix.At(at.Index, "H");
        for (int row = 0; row < result.Length; row++)
        {
            result[row] = Moments.Dot(matrix.RowSpan(row), state);
        }
    }
}
