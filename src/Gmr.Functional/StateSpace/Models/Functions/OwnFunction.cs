namespace Gmr.Functional;

/// <summary>A caller's function. Two are equal when they were made from the same delegate.</summary>
internal sealed record OwnFunction : StateFunction
{
    private readonly Delegate given;
    private readonly StateMap map;
    private readonly int outputs;
    private readonly int? onlyDimension;

    public OwnFunction(
        Delegate given, int outputs, StateMap map, IEnumerable<int>? angles, IEnumerable<int>? inputs, int? onlyDimension = null)
    {
        Limits.RequireRoom("outputs", 1, outputs);
        this.given = given;
        this.map = map;
        this.outputs = outputs;
        this.onlyDimension = onlyDimension;
        AngleRows = [.. (angles ?? []).Distinct().Order()];
        Inputs = inputs?.ToArray();
        if (Array.Exists(AngleRows, angle => angle < 0 || angle >= outputs))
        {
            throw new GmrException("angles", $"must be among the outputs, which run from 0 to {outputs - 1}");
        }
    }

    internal override int[] AngleRows { get; }

    internal override int[]? Inputs { get; }

    public bool Equals(OwnFunction? other) =>
        other is not null && given == other.given && outputs == other.outputs && AngleRows.AsSpan().SequenceEqual(other.AngleRows)
        && Inputs.AsSpan().SequenceEqual(other.Inputs);

    public override int GetHashCode() => HashCode.Combine(given, outputs);

    public override string ToString() => $"a function with {Text.Count(outputs, "output")}";

    internal override int OutputsFor(int stateDimension) => outputs;

    internal override void Evaluate(ReadOnlySpan<double> state, StepTime at, Span<double> result) => map(state, at, result);

    internal override StateMap AsMap() => map;

    internal override string? Misfit(int stateDimension) => (onlyDimension ?? stateDimension) == stateDimension
        ? base.Misfit(stateDimension)
        : $"takes one number, but the state has {stateDimension} coordinates";
}
