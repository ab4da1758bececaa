using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>
/// A count passes y when its signal passes a random threshold, whose density is the <see cref="CountCurve"/> of y with one more
/// success: the logarithm of a gamma variable, or the log-odds of a beta variable.
/// </summary>
internal static class Thresholds
{
    /// <summary>The chance that N(mean, variance) passes the threshold, by a sum over whichever of the two is narrower.</summary>
    public static double Passed(CountCurve threshold, double mean, double variance)
    {
        double width = Math.Min(1 / Math.Sqrt(threshold.At(threshold.Peak).Bend), 1);
        double deviation = Math.Sqrt(variance);
        double chance = deviation < width / 2 ? OverSignal(threshold, mean, deviation) : OverThreshold(threshold, width, mean, deviation);
        return Math.Clamp(chance, 0, 1);
    }

    private static double OverSignal(CountCurve threshold, double mean, double deviation)
    {
        double total = Tilting.CentreWeight * Under(threshold, mean);
        for (int node = 0; node < Tilting.Nodes.Length; node++)
        {
            double step = deviation * Tilting.Nodes[node];
            total += Tilting.Weights[node] * (Under(threshold, mean + step) + Under(threshold, mean - step));
        }

        return total;
    }

    private static double OverThreshold(CountCurve threshold, double width, double mean, double deviation)
    {
        double stride = width * Tilting.LongestStep;
        double peak = threshold.Peak, top = threshold.Height(threshold.At(peak));
        double area = 0, total = 0;
        bool isWhole = true;
        for (int side = -1; side <= 1; side += 2)
        {
            double fall = 0;
            for (double at = peak + (side * stride / 2); fall < Tilting.Depth; at += side * stride)
            {
                // A small size gives the threshold a very long upper tail, which no signal reaches.
                if (side > 0 && threshold.Failures < 1 && at > mean + (9 * deviation))
                {
                    isWhole = false;
                    break;
                }

                fall = top - threshold.Height(threshold.At(at));
                double density = Math.Exp(-fall);
                area += density;
                total += density * SpecialFunctions.Erfc((at - mean) / (deviation * Constants.Sqrt2)) / 2;
            }
        }

        return total / (isWhole ? area : Math.Exp(threshold.LogArea - top) / stride);
    }

    private static double Under(CountCurve threshold, double at)
    {
        if (threshold.IsPoisson)
        {
            return SpecialFunctions.GammaLowerRegularized(threshold.Successes, Math.Exp(Math.Min(at, 300)));
        }

        double rarer = 1 / (1 + Math.Exp(Math.Abs(at)));
        return at < 0
            ? SpecialFunctions.BetaRegularized(threshold.Successes, threshold.Failures, rarer)
            : 1 - SpecialFunctions.BetaRegularized(threshold.Failures, threshold.Successes, rarer);
    }
}
