namespace Gmr.Functional;

/// <summary>A season as a sum of waves. Each is a pair of coordinates that turns, but a wave of two steps is one that changes sign.</summary>
internal sealed record HarmonicPart : Part
{
    public HarmonicPart(double period, int harmonics, double? variance)
    {
        Period = period;
        Harmonics = harmonics;
        Orders = new ValueList<int>([.. Enumerable.Range(1, harmonics)]);
        Noises = Listed(new Noise(NoiseRole.Season, Name, variance) { Unit = 1 / (period * harmonics) });
    }

    public double Period { get; }

    public int Harmonics { get; }

    /// <summary>The harmonics that no shorter season has already.</summary>
    public IReadOnlyList<int> Orders { get; private init; }

    /// <summary>The initial variance of harmonic k falls as k to this power.</summary>
    public double? Decay { get; init; }

    /// <summary>Whether the period is in the unit of uneven times.</summary>
    public bool IsTimed { get; init; }

    public string DecayName => $"initial {Name} decay";

    public override string Name => $"season {Text.Number(Period)}";

    public override int Size => (2 * Orders.Count) - (!IsTimed && Orders.Count > 0 && 2 * Orders[^1] == Period ? 1 : 0);

    public override bool IsSeason => true;

    /// <summary>Without the waves of a shorter season, which the series could not tell from its own.</summary>
    public HarmonicPart Beside(double period, int harmonics)
    {
        bool IsShared(int order)
        {
            double theirs = order * period / Period;
            return period < Period && Math.Abs(theirs - Math.Round(theirs)) < 1e-9 && Math.Round(theirs) <= harmonics;
        }

        return this with { Orders = new ValueList<int>([.. Orders.Where(order => !IsShared(order))]) };
    }

    public override ImmutableMatrix Transition(Interval? interval)
    {
        if (!IsTimed && 2 * Harmonics > Period)
        {
            throw new GmrException(Name, $"has {Text.Count(Harmonics, "harmonic")}, but no wave can be shorter than two steps");
        }

        int size = Size;
        double[] entries = new double[size * size];
        for (int first = 0; first < size; first += 2)
        {
            (double sine, double cosine) = double.SinCosPi(2 * Orders[first / 2] * (interval?.Time ?? 1) / Period);
            entries[(first * size) + first] = cosine;
            if (first + 1 < size)
            {
                entries[(first * size) + first + 1] = sine;
                entries[((first + 1) * size) + first] = -sine;
                entries[((first + 1) * size) + first + 1] = cosine;
            }
        }

        return new(size, size, entries);
    }

    public override IEnumerable<Drive> Drives(Interval? interval) =>
        Enumerable.Range(0, Size).Select(coordinate => new Drive(0, Along(coordinate, Math.Sqrt(interval?.Steps ?? 1))));

    public override double Reading(int coordinate, int step) => 1 - (coordinate % 2);

    public override ImmutableMatrix Initial(double vague)
    {
        double[] shares = [.. Orders.Select(order => Math.Pow(order, -Decay!.Value))];
        double scale = Spread!.Value / shares.Sum();
        return ImmutableMatrix.Diagonal([.. Enumerable.Range(0, Size).Select(coordinate => scale * shares[coordinate / 2])]);
    }

    public override Part Filled(Numbers numbers) => (HarmonicPart)base.Filled(numbers) with { Decay = numbers(DecayName) ?? Decay };
}
