namespace Gmr.Functional;

internal enum PartKind
{
    Level,
    LevelWithSlope,
    Velocity,
    Seasonal,
    Autoregressive,
}

/// <summary>One block of a structure's state, on one axis. Its first coordinate is what it adds to the observation.</summary>
/// <param name="Kind">Which block.</param>
/// <param name="Size">How many coordinates it has.</param>
/// <param name="Noise">Its first noise, which is the one that can shift.</param>
internal sealed record Part(PartKind Kind, int Size, Noise Noise)
{
    public Noise? Slope { get; init; }

    /// <summary>Null where they are to be fitted.</summary>
    public ImmutableVector? Coefficients { get; init; }

    /// <summary>The time between steps.</summary>
    public double Interval { get; init; } = 1;

    public bool IsTrend => Kind is PartKind.Level or PartKind.LevelWithSlope or PartKind.Velocity;

    public Noise[] Noises => Slope is null ? [Noise] : [Noise, Slope];

    public double Transition(int row, int column) => Kind switch
    {
        PartKind.Seasonal or PartKind.Autoregressive when row > 0 => column == row - 1 ? 1 : 0,
        PartKind.Seasonal => -1,
        PartKind.Autoregressive => Coefficients![column],
        _ => row == column ? 1 : row < column ? Interval : 0,
    };

    public double Gain(int row, int noise) => Kind == PartKind.Velocity ? row == 0 ? Interval * Interval / 2 : Interval : row == noise ? 1 : 0;

    public IEnumerable<(string Name, double? Value)> Parameters() => Noises.SelectMany(noise => noise.Parameters())
        .Concat(Enumerable.Range(0, Kind == PartKind.Autoregressive ? Size : 0).Select(lag => ($"{Noise.Name} coefficient {lag + 1}", Coefficients?[lag])));
}
