namespace Paper;

/// <summary>
/// The smoother of a random walk observed with noise, by summing over an even grid of levels. Such a sum of Gaussians is
/// exact to rounding while the spacing is under about 0.8 of the narrowest deviation, so it serves as the truth.
/// </summary>
internal sealed class GridSmoother(StateSpaceModel walk, double reach, double spacing)
{
    private readonly double[] levels = Grid((int)(reach / spacing), spacing);

    /// <summary>The probability of each move, from the whole width down to the whole width up.</summary>
    private readonly double[] moves = [.. Grid(2 * (int)(reach / spacing), spacing).Select(move => spacing * walk.SystemNoise.Density(move))];

    public Smoothed Smooth(double[] series)
    {
        double[][] likelihoods = [.. series.Select(observed => Array.ConvertAll(levels, level => walk.ObservationNoise.Density(observed - level)))];
        double[][] laws = new double[series.Length][];
        double logLikelihood = 0;
        double[] past = Array.ConvertAll(levels, level => spacing * walk.Initial.Density(level));
        for (int step = 0; step < series.Length; step++)
        {
            double[] joint = Product(Spread(past, moves), likelihoods[step]);
            logLikelihood += Math.Log(joint.Sum());
            laws[step] = past = Normalized(joint);
        }

        (double[] future, double[] movesBack) = (Array.ConvertAll(levels, _ => 1.0), [.. Enumerable.Reverse(moves)]);
        for (int step = series.Length - 1; step >= 0; step--)
        {
            laws[step] = Normalized(Product(laws[step], future));
            future = Normalized(Spread(Product(future, likelihoods[step]), movesBack));
        }

        return new(logLikelihood, [.. laws.Select(law => Product(law, levels).Sum())], laws.Select(Quantiles));
    }

    private static double[] Grid(int eachSide, double spacing) => [.. Enumerable.Range(-eachSide, (2 * eachSide) + 1).Select(index => index * spacing)];

    private static double[] Product(double[] left, double[] right) => [.. left.Select((value, index) => value * right[index])];

    private static double[] Normalized(double[] masses)
    {
        double total = masses.Sum();
        return Array.ConvertAll(masses, mass => mass / total);
    }

    private static double[] Spread(double[] masses, double[] moves)
    {
        double[] spread = new double[masses.Length];
        for (int from = 0; from < masses.Length; from++)
        {
            ReadOnlySpan<double> chances = moves.AsSpan(masses.Length - 1 - from, masses.Length);
            for (int to = 0; to < spread.Length; to++)
            {
                spread[to] += masses[from] * chances[to];
            }
        }

        return spread;
    }

    /// <summary>Each point's mass is taken to lie evenly over its cell.</summary>
    private ImmutableVector Quantiles(double[] law) => Plot.BandProbabilities.Select(probability =>
    {
        int cell = 0;
        for (; probability > law[cell]; cell++)
        {
            probability -= law[cell];
        }

        return levels[cell] + (spacing * ((probability / law[cell]) - 0.5));
    }).ToArray();
}
