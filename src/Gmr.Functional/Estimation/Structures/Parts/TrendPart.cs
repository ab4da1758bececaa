namespace Gmr.Functional;

/// <summary>A level, and with a second noise its slope, which may die away.</summary>
internal sealed record TrendPart : Part
{
    public const string DampingName = "damping";

    public TrendPart(params Noise[] noises) => Noises = Listed(noises);

    public override string Name => "trend";

    public override int Size => Noises.Count;

    public override bool IsTrend => true;

    public bool HasSlope => Size == 2;

    public bool IsDamped { get; init; }

    /// <summary>The share of the slope that is left after a step.</summary>
    public double? Damping { get; init; }

    public override IEnumerable<(string Name, double? Value)> Coefficients => IsDamped ? [(DampingName, Damping)] : [];

    public override ImmutableMatrix Transition(Interval? interval)
    {
        double length = interval?.Steps ?? 1;
        double damping = IsDamped ? Damping!.Value : 1;
        double left = Math.Pow(damping, length);
        double travelled = damping == 1 ? length : (1 - left) / (1 - damping);
        return HasSlope ? new ImmutableMatrix(2, 2, [1, travelled, 0, left]) : 1;
    }

    /// <summary>Between uneven times both noises are Brownian, so the slope's also moves the level within the interval.</summary>
    public override IEnumerable<Drive> Drives(Interval? interval)
    {
        if (interval?.Steps is not double length)
        {
            return Enumerable.Range(0, Size).Select(noise => new Drive(noise, Along(noise)));
        }

        double root = Math.Sqrt(length);
        Drive[] slope = HasSlope
            ? [new(1, [length * root / 2, root], Carried.Usual), new(1, Along(0, length * root / Math.Sqrt(12)), Carried.Usual)]
            : [];
        IEnumerable<int> withEvents = Enumerable.Range(0, Size).Where(noise => Noises[noise].Rare is not null);
        return [new(0, Along(0, root), Carried.Usual), .. slope, .. withEvents.Select(noise => new Drive(noise, Along(noise), Carried.Events))];
    }

    public override ImmutableMatrix Initial(double vague) => HasSlope ? ImmutableMatrix.Diagonal(vague, Spread!.Value) : vague;

    public override Part Filled(Numbers numbers) => (TrendPart)base.Filled(numbers) with { Damping = numbers(DampingName) ?? Damping };
}
