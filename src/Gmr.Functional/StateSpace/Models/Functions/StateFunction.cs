using System.Diagnostics.CodeAnalysis;

namespace Gmr.Functional;

/// <summary>
/// A transition or a sensor as a plain function of the state. It needs no Jacobian, and must be pure and thread-safe.
/// A double, an array or a matrix converts to a linear one, which a model holds as its F or H.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public abstract record StateFunction
{
    private protected StateFunction()
    {
    }

    /// <summary>The outputs that are angles in radians, so that their differences go the short way round.</summary>
    public IReadOnlyList<int> Angles => Array.AsReadOnly(AngleRows);

    internal virtual int[] AngleRows => [];

    /// <summary>The coordinates that it depends on, or null for all.</summary>
    internal virtual int[]? Inputs => null;

    /// <summary>A function of a state of one coordinate.</summary>
    public static StateFunction Of(Func<double, double> function) =>
        new OwnFunction(function, 1, (state, _, result) => result[0] = function(state[0]), [], null, 1);

    /// <summary>A function of a state of one coordinate, and of the time.</summary>
    public static StateFunction Of(Func<double, StepTime, double> function) =>
        new OwnFunction(function, 1, (state, at, result) => result[0] = function(state[0], at), [], null, 1);

    /// <summary>A function of the state.</summary>
    /// <param name="outputs">The length of its value.</param>
    /// <param name="function">The function.</param>
    /// <param name="angles">The outputs that are angles, counting from 0.</param>
    /// <param name="inputs">The only coordinates that it depends on, which saves evaluations; all if not given.</param>
    /// <exception cref="GmrException">An angle is not one of the outputs.</exception>
    public static StateFunction Of(
        int outputs, Func<ImmutableVector, ImmutableVector> function, IEnumerable<int>? angles = null,
        IEnumerable<int>? inputs = null) =>
        new OwnFunction(
            function, outputs, (state, at, result) => Deliver(function(ImmutableVector.Create(state)), at, result), angles, inputs);

    /// <inheritdoc cref="Of(int, Func{ImmutableVector, ImmutableVector}, IEnumerable{int}?, IEnumerable{int}?)"/>
    public static StateFunction Of(
        int outputs, Func<ImmutableVector, StepTime, ImmutableVector> function, IEnumerable<int>? angles = null,
        IEnumerable<int>? inputs = null) =>
        new OwnFunction(function, outputs, (state, at, result) => Deliver(function(ImmutableVector.Create(state), at), at, result),
            angles, inputs);

    /// <inheritdoc cref="Of(int, Func{ImmutableVector, ImmutableVector}, IEnumerable{int}?, IEnumerable{int}?)"/>
    public static StateFunction Of(int outputs, StateMap function, IEnumerable<int>? angles = null, IEnumerable<int>? inputs = null) =>
        new OwnFunction(function, outputs, function, angles, inputs);

    /// <summary>A matrix, constant or for each step.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public static implicit operator StateFunction?(Stepwise? matrix) => matrix is null ? null : new LinearFunction(matrix);

    /// <summary>A constant matrix.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public static implicit operator StateFunction?(ImmutableMatrix? matrix) => (Stepwise?)matrix;

    /// <summary>A constant matrix.</summary>
    [return: NotNullIfNotNull(nameof(matrix))]
    public static implicit operator StateFunction?(double[,]? matrix) => (Stepwise?)matrix;

    /// <summary>A constant factor, in one dimension.</summary>
    public static implicit operator StateFunction(double factor) => (Stepwise)factor;

    /// <summary>Its value at a state; with no step given, at the first of a discrete time.</summary>
    /// <exception cref="GmrException">The state does not fit it, or the value is not finite.</exception>
    public ImmutableVector Apply(ImmutableVector state, StepTime? at = null) => Misfit(state.Count) is string cause
        ? throw new GmrException("function", cause)
        : new(CurveAt(at ?? StepTime.Discrete(0), state.Count, "given").ValueAt(state.AsSpan()));

    internal abstract int OutputsFor(int stateDimension);

    internal abstract void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result);

    internal virtual StateMap AsMap() => Evaluate;

    /// <summary>Why it cannot take a state of this size, if it cannot.</summary>
    internal virtual string? Misfit(int stateDimension) => CoordinateFault(Inputs ?? [], stateDimension);

    internal Curve CurveAt(StepTime at, int stateDimension, string role)
    {
        int[] all = [.. Enumerable.Range(0, stateDimension)];
        int[] inputs = Inputs ?? all;
        int width = OutputsFor(stateDimension);
        return new(AsMap(), at, width, [.. Enumerable.Range(0, width)], AngleRows, [.. inputs, .. all.Except(inputs)], inputs.Length, role);
    }

    private protected static string? CoordinateFault(int[] coordinates, int stateDimension)
    {
        int outside = Array.FindIndex(coordinates, coordinate => coordinate < 0 || coordinate >= stateDimension);
        if (outside >= 0)
        {
            return $"reads coordinate {coordinates[outside]}, but the state's coordinates run from 0 to {stateDimension - 1}";
        }

        return coordinates.Distinct().Count() < coordinates.Length ? "names a coordinate twice" : null;
    }

    private static void Deliver(ImmutableVector? value, StepTime at, Span<double> result)
    {
        if (value is null || value.Count != result.Length)
        {
            string got = Text.Count(value?.Count ?? 0, "value");
            throw new GmrException($"step {at.Index + 1}", $"a function of {Text.Count(result.Length, "output")} returned {got}");
        }

        value.AsSpan().CopyTo(result);
    }
}
