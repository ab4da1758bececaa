namespace Gmr.Functional;

/// <summary>The sizes of a series, taken so that shifts and outliers barely move them. Everything in a fit is in these units.</summary>
internal sealed class SeriesScale
{
    /// <summary>The initial variance as a multiple of the opening spread: vague, but cheap in digits.</summary>
    private const double Vagueness = 400;

    /// <summary>The same for the logarithm of a rate. Zeros say nothing of how small that is, so it must not be vaguer.</summary>
    private const double VagueRate = 3;

    /// <summary>The square of a move of 300 deviations.</summary>
    private const double WildMove = 9e4;

    /// <param name="structure">What is to be fitted.</param>
    /// <param name="axes">The series, column by column.</param>
    /// <exception cref="GmrException">The series is too short or constant, or its values cannot be squared.</exception>
    public SeriesScale(Structure structure, double[][] axes)
    {
        double[][] seen = Array.ConvertAll(axes, Robust.Present);
        int unknowns = structure.Parameters().Count(parameter => parameter.Value is null);
        int needed = (structure.StateDimension / structure.Axes) + Math.Min(unknowns, 3);
        Count = seen.Min(values => values.Length);
        if (Count < (structure.Initial is not null && unknowns == 0 ? 1 : needed))
        {
            throw new GmrException(
                "the series", $"has {Text.Count(Count, "observed value")}, and fitting this structure needs at least {needed}");
        }

        double[] moves = [.. seen.SelectMany(values => Robust.Differences(values, 1))];
        int[] periods = [.. structure.Parts.Select(PeriodOf).Where(period => period >= 2)];
        double[] surprises = Surprises(axes, moves, periods);

        // Counts have a noise even if they never move.
        Variance = structure.IsCounted && Array.TrueForAll(moves, move => move == 0)
            ? 0
            : NoiseVariance(surprises, moves, seen, unknowns == 0 ? structure : null);
        Variance = structure.IsCounted ? Math.Min(Math.Max(Variance, 1 / seen[0].Average(Math.Exp)), 1) : Variance;
        Rounding = structure.IsCounted ? 0 : Repeats.Rounding(moves);
        LeastMove = moves.Where(move => move != 0).Select(Math.Abs).DefaultIfEmpty().Min();
        SlopeSquare = Math.Pow(Robust.Median(moves), 2) + (Variance / Count);

        double[] squares = Array.ConvertAll(surprises, surprise => 2 * surprise * surprise);
        double[] wild = Array.FindAll(squares, square => square > WildMove * Variance);

        // A wild value makes two wild moves, there and back.
        Wild = wild.Length < 2 || structure.IsCounted
            ? null
            : new(EventKind.Outlier, Noise.WildName, Math.Min(0.1, wild.Length / 2.0 / squares.Length), wild.Average());
        LargestMove = squares.DefaultIfEmpty().Max();
        LargestTameMove = squares.Except(wild).DefaultIfEmpty().Max();

        int opening = Math.Max(9, 3 * periods.DefaultIfEmpty().Max());
        double[][] openings = Array.ConvertAll(seen, values => values[..Math.Min(values.Length, opening)]);
        Centres = Array.ConvertAll(openings, Robust.Median);
        Centres = structure.HasDispersion ? [Math.Min(Centres[0], Math.Log(Math.Max(seen[0].Average(Math.Exp) - 0.5, 0.5 / Count)))] : Centres;
        OpeningSquare = Variance
            + openings.Max(values => Robust.Centred(values).Select(value => value * value).OrderDescending().Skip(1).FirstOrDefault());
        Vague = structure.IsCounted ? VagueRate + OpeningSquare : Vagueness * OpeningSquare;
    }

    /// <summary>How many values were observed.</summary>
    public int Count { get; }

    /// <summary>Roughly the variance of the noise.</summary>
    public double Variance { get; }

    /// <summary>The variance of rounding, where the values are visibly rounded.</summary>
    public double Rounding { get; }

    /// <summary>The gap between the values that can occur, if they are rounded.</summary>
    public double LeastMove { get; }

    /// <summary>Roughly the square of the slope.</summary>
    public double SlopeSquare { get; }

    /// <summary>The square of the largest unexplained move.</summary>
    public double LargestMove { get; }

    /// <summary>The same, short of the wild ones.</summary>
    public double LargestTameMove { get; }

    /// <summary>The wild values, such as 999999 for a failed reading, if there are any.</summary>
    public Rare? Wild { get; }

    /// <summary>Where each column begins.</summary>
    public double[] Centres { get; }

    /// <summary>The square of how far the first few periods reach from there, but for their farthest value.</summary>
    public double OpeningSquare { get; }

    /// <summary>A variance far beyond that.</summary>
    public double Vague { get; }

    private static int PeriodOf(Part part) => part switch
    {
        SeasonPart pattern => pattern.Period,
        HarmonicPart { IsTimed: false } waves => (int)Math.Min(Math.Round(waves.Period), int.MaxValue / 3),
        _ => 0,
    };

    /// <summary>The moves, or what is left of them by the season that leaves least, scaled to the size of the noise.</summary>
    private static double[] Surprises(double[][] axes, double[] moves, int[] periods)
    {
        double[] Seasonal(double[] values, int period) => Robust.Differences(Robust.Present(Robust.Differences(values, period)), 1);
        double[] Deseasoned(int period) => [.. axes.SelectMany(axis => Robust.Centred(Seasonal(axis, period))).Select(move => move / 2)];
        double[] plain = Array.ConvertAll(Robust.Centred(moves), move => move / Math.Sqrt(2));
        return periods.Select(Deseasoned).Where(values => values.Length >= 4).Append(plain).MinBy(Robust.Deviation)!;
    }

    private static double NoiseVariance(double[] surprises, double[] moves, double[][] seen, Structure? given)
    {
        double typical = Robust.Deviation(surprises);

        // The typical move of an exact line is only the rounding of its values.
        bool isExact = typical <= 1e-14 * seen.Max(values => Robust.Median(values.Select(Math.Abs)));
        double variance = isExact ? moves.DefaultIfEmpty().Average(move => move * move) / 2 : typical * typical;
        if (variance is > 1e-280 and < 1e280)
        {
            return variance;
        }

        if (given is not null)
        {
            return given.Noises.Sum(noise => noise.Variance!.Value / noise.Unit);
        }

        throw new GmrException("the series", Array.TrueForAll(moves, move => move == 0)
            ? "is constant, so there is no noise, shift or outlier to estimate"
            : "has values too large or too small to square; change their units");
    }
}
