using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>
/// ℓ(u) = a ln p + b ln(1 − p), where p has the log-odds u: a binomial's or a negative binomial's log-likelihood, but for a constant.
/// With infinite b it is Poisson's, a u − exp(u). Both are concave.
/// </summary>
/// <param name="Successes">a.</param>
/// <param name="Failures">b.</param>
internal readonly record struct CountCurve(double Successes, double Failures)
{
    /// <summary>Keeps exp(u), its square and their products with a variance finite.</summary>
    private const double LargestExponent = 300;

    public bool IsPoisson => double.IsPositiveInfinity(Failures);

    /// <summary>Where ℓ is greatest.</summary>
    public double Peak => Math.Log(IsPoisson ? Successes : Successes / Failures);

    /// <summary>ln ∫ exp ℓ.</summary>
    public double LogArea => IsPoisson ? SpecialFunctions.GammaLn(Successes) : LogBeta(Successes, Failures);

    /// <summary>ln B(a, b). Where one is far the greater, Stirling's series keeps the digits that two log-gammas would cancel.</summary>
    public static double LogBeta(double first, double second)
    {
        double small = Math.Min(first, second), large = Math.Max(first, second);
        if (large < 1e4)
        {
            return SpecialFunctions.BetaLn(first, second);
        }

        double rise = ((large - 0.5) * LogOnePlus(small / large)) + (small * (Math.Log(large + small) - 1));
        return SpecialFunctions.GammaLn(small) - rise + (small / (12 * large * (large + small)));
    }

    /// <summary>Where ℓ leaves the straight line that it follows far out on this point's side.</summary>
    public double Wall(double at) => IsPoisson ? 0 : Math.CopySign(Math.Log(1 + Successes + Failures), at);

    /// <summary>ℓ′ to ℓ⁗ at u.</summary>
    public Point At(double at)
    {
        if (IsPoisson)
        {
            double mean = Math.Exp(Math.Min(at, LargestExponent));
            return new(at, mean, Successes - mean, mean, -mean, -mean);
        }

        double odds = Math.Exp(-Math.Abs(at));
        double likelier = 1 / (1 + odds), rarer = odds * likelier;
        (double success, double failure) = at < 0 ? (rarer, likelier) : (likelier, rarer);
        double bend = (Successes + Failures) * success * failure;
        double slope = (Successes * failure) - (Failures * success);
        return new(at, odds, slope, bend, bend * (success - failure), bend * ((6 * success * failure) - 1));
    }

    /// <summary>ℓ.</summary>
    public double Height(in Point point)
    {
        if (IsPoisson)
        {
            return (Successes * point.At) - point.Odds;
        }

        double linear = point.At < 0 ? Successes * point.At : -Failures * point.At;
        return linear - ((Successes + Failures) * LogOnePlus(point.Odds));
    }

    /// <summary>How far ℓ lies below its tangent at the point, a short step away. <paramref name="growth"/> is exp(step).</summary>
    public double Sag(in Point point, double step, double growth)
    {
        if (IsPoisson)
        {
            return point.Odds * (growth - 1 - step);
        }

        double rarer = point.Odds / (1 + point.Odds);
        (double towards, double factor) = point.At < 0 ? (step, growth) : (-step, 1 / growth);
        return (Successes + Failures) * (LogOnePlus(rarer * (factor - 1)) - (rarer * towards));
    }

    /// <summary>The second term restores what rounding took from 1 + x.</summary>
    private static double LogOnePlus(double small)
    {
        double sum = 1 + small;
        return Math.Log(sum) + ((small - (sum - 1)) / sum);
    }

    /// <summary>u; exp(u) for Poisson's curve and otherwise exp(−|u|); and ℓ′, −ℓ″, ℓ‴ and ℓ⁗.</summary>
    public readonly record struct Point(double At, double Odds, double Slope, double Bend, double Third, double Fourth);
}
