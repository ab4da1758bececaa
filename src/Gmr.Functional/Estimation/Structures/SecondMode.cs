namespace Gmr.Functional;

/// <summary>
/// A second ordinary component of the observation noise, with which that can be skewed, heavy in its tails or two-moded. The noise's own
/// variance is then that of the first, and the two together have a mean of zero. A null number is to be fitted.
/// </summary>
/// <param name="Share">Its weight.</param>
/// <param name="Offset">Its mean less the first's.</param>
/// <param name="Variance">Its own.</param>
internal sealed record SecondMode(double? Share, double? Offset, double? Variance)
{
    public const string ShareName = "second noise share", OffsetName = "second noise offset", VarianceName = "second noise variance";

    public double? Share { get; } = Share is null or (> 0 and < 1)
        ? Share
        : throw new GmrException(ShareName, $"must lie between 0 and 1, not {Text.Exact(Share.Value)}");

    public double? Variance { get; } = Noise.Checked("second noise", Variance);

    /// <summary>Two components, in units of the series' scale, about which a search moves.</summary>
    public Mixture? Guess { get; init; }

    public IEnumerable<(string Name, double? Value)> Parameters() => [(ShareName, Share), (OffsetName, Offset), (VarianceName, Variance)];

    public SecondMode Filled(Numbers numbers) =>
        new(numbers(ShareName) ?? Share, numbers(OffsetName) ?? Offset, numbers(VarianceName) ?? Variance);

    /// <summary>The noise in deviations of its first component.</summary>
    public Mixture Shape(double first)
    {
        (double share, double offset) = (Share!.Value, Offset!.Value / Math.Sqrt(first));
        return new(new Kernels.Packed(2, 1, [1 - share, -share * offset, 1, share, (1 - share) * offset, Variance!.Value / first]));
    }
}
