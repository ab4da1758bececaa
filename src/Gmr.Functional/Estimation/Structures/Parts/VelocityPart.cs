namespace Gmr.Functional;

/// <summary>A position and a velocity, under an acceleration that is constant over each interval.</summary>
internal sealed record VelocityPart : Part
{
    public VelocityPart(double interval, double? variance)
    {
        Interval = interval;
        Noises = Listed(new Noise(NoiseRole.Acceleration, "acceleration", variance) { Unit = 0.01 / Math.Pow(interval, 4) });
    }

    /// <summary>The time of a usual step.</summary>
    public double Interval { get; }

    public override string Name => "trend";

    public override int Size => 2;

    public override bool IsTrend => true;

    public override ImmutableMatrix Transition(Interval? interval) => new(2, 2, [1, Interval * (interval?.Steps ?? 1), 0, 1]);

    public override IEnumerable<Drive> Drives(Interval? interval)
    {
        double time = Interval * (interval?.Steps ?? 1);
        return [new(0, [time * time / 2, time])];
    }

    public override ImmutableMatrix Initial(double vague) => ImmutableMatrix.Diagonal(vague, vague / (Interval * Interval));
}
