namespace Gmr.Functional;

/// <summary>The latest values of an autoregression about zero.</summary>
internal sealed record AutoregressivePart : Part
{
    private const int MostDoublings = 20;

    public AutoregressivePart(int order, double? variance)
    {
        Size = order;
        Noises = Listed(new Noise(NoiseRole.Autoregression, Name, variance));
    }

    public override string Name => "autoregression";

    public override int Size { get; }

    /// <summary>The nearest lag first; null where they are to be fitted.</summary>
    public ImmutableVector? Lags { get; init; }

    public override IEnumerable<(string Name, double? Value)> Coefficients => Enumerable.Range(0, Size).Select(lag => (LagName(lag), Lags?[lag]));

    /// <summary>The coefficients that have these partial autocorrelations (Durbin and Levinson).</summary>
    public static double[] FromPartials(IEnumerable<double> partials) => partials.Aggregate(
        Array.Empty<double>(), (earlier, partial) => [.. earlier.Select((value, lag) => value - (partial * earlier[^(lag + 1)])), partial]);

    public string LagName(int lag) => $"{Name} coefficient {lag + 1}";

    public override ImmutableMatrix Transition(Interval? interval)
    {
        if (interval?.Steps is not double length)
        {
            return Companion(lag => Lags![lag]);
        }

        return Size == 1 && Lags![0] is >= 0 and < 1
            ? Math.Pow(Lags[0], length)
            : throw new GmrException(Name, "between uneven times it must be of order 1, with a coefficient from 0 to below 1");
    }

    public override IEnumerable<Drive> Drives(Interval? interval)
    {
        double square = Lags![0] * Lags[0];
        return [new(0, Along(0, interval?.Steps is double length ? Math.Sqrt((1 - Math.Pow(square, length)) / (1 - square)) : 1))];
    }

    /// <summary>The stationary law, Σ FᵏQF'ᵏ by doubling; vague if there is none.</summary>
    public override ImmutableMatrix Initial(double vague)
    {
        ImmutableMatrix power = Transition(null);
        ImmutableMatrix sum = ImmutableMatrix.Diagonal(Along(0, Noises[0].Variance!.Value));
        for (int doubling = 0; doubling < MostDoublings; doubling++)
        {
            sum += power * sum * power.Transpose();
            power *= power;
            if ((power * power.Transpose()).Trace() < 1e-16)
            {
                return sum;
            }
        }

        return ImmutableMatrix.Identity(Size) * vague;
    }

    public override Part Filled(Numbers numbers)
    {
        double[] lags = [.. Enumerable.Range(0, Size).Select(lag => numbers(LagName(lag))).OfType<double>()];
        return (AutoregressivePart)base.Filled(numbers) with { Lags = lags.Length == Size ? lags : Lags };
    }
}
