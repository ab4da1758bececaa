namespace Gmr.Functional.Kernels;

/// <summary>The Gauss–Hermite rule of three points.</summary>
internal static class ThreePoints
{
    /// <summary>Those of a function that is nearly straight across a Gaussian.</summary>
    public static (double Mean, double Variance) MomentsOf(Func<double, double> function, double mean, double deviation)
    {
        double centre = function(mean), step = Math.Sqrt(3) * deviation;
        double above = function(mean + step) - centre, below = function(mean - step) - centre;
        double lift = (above + below) / 6;
        return (centre + lift, (((above * above) + (below * below)) / 6) - (lift * lift));
    }
}
