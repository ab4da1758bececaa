namespace Gmr.Functional;

/// <summary>A pattern of any shape, whose values over one period sum to a random step.</summary>
internal sealed record SeasonPart : Part
{
    public SeasonPart(int period, double? variance)
    {
        Period = period;
        Noises = Listed(new Noise(NoiseRole.Season, Name, variance));
    }

    public int Period { get; }

    public override string Name => $"season {Period}";

    public override int Size => Period - 1;

    public override bool IsSeason => true;

    public override ImmutableMatrix Transition(Interval? interval) => Companion(_ => -1);

    /// <summary>All the values of a period alike, and summing to zero.</summary>
    public override ImmutableMatrix Initial(double vague) =>
        ImmutableMatrix.Of(Size, Size, (row, column) => Spread!.Value * (row == column ? 1 : -1.0 / Size));
}
