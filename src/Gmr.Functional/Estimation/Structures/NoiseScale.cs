namespace Gmr.Functional;

/// <summary>From this step on, the deviation of every noise is so many times what it was at the start.</summary>
internal readonly record struct NoiseChange(int Step, double Factor);

/// <summary>A size of the noise that changes now and then.</summary>
/// <param name="Changes">In order of time; null where they are to be found.</param>
internal sealed record NoiseScale(IReadOnlyList<NoiseChange>? Changes)
{
    public bool Varies => Changes is { Count: > 0 };

    public double At(int step) => Changes?.Where(change => change.Step <= step).Select(change => change.Factor).LastOrDefault(1) ?? 1;

    /// <summary>Their steps count from 1.</summary>
    public IEnumerable<(string Name, double? Value)> Parameters() => (Changes ?? [])
        .SelectMany((change, index) => new (string, double?)[] { (StepName(index), change.Step + 1), (FactorName(index), change.Factor) });

    public static string StepName(int index) => $"noise change {index + 1} step";

    public static string FactorName(int index) => $"noise change {index + 1} factor";

    public NoiseScale Filled(Numbers numbers)
    {
        List<NoiseChange> changes = [];
        while (numbers(StepName(changes.Count)) is double step && numbers(FactorName(changes.Count)) is double factor)
        {
            changes.Add(new((int)step - 1, factor));
        }

        return changes.Count == 0 ? this : new(new ValueList<NoiseChange>([.. changes]));
    }
}
