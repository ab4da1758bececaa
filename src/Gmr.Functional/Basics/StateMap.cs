namespace Gmr.Functional;

/// <summary>A function of the state that writes every entry of <paramref name="result"/> and allocates nothing.</summary>
/// <param name="state">Where to evaluate it.</param>
/// <param name="at">The step that it leads into, or that it observes.</param>
/// <param name="result">Receives the value.</param>
public delegate void StateMap(ReadOnlySpan<double> state, StepTime at, Span<double> result);

/// <summary>When a step is.</summary>
/// <param name="Index">Its place in the series, from 0.</param>
/// <param name="Time">Its time. In discrete time the steps count from 1.</param>
/// <param name="Interval">The time since the step before. In discrete time it is 1.</param>
public readonly record struct StepTime(long Index, double Time, double Interval)
{
    internal static StepTime Discrete(long index) => new(index, index + 1, 1);
}
