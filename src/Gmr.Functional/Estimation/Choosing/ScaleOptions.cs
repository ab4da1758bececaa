namespace Gmr.Functional;

/// <summary>The scales that a series' values allow.</summary>
internal static class ScaleOptions
{
    /// <summary>A floor is set only if so many values are left above it.</summary>
    private const int FewestAbove = 10;

    /// <summary>Counts that seldom fall below this are Gaussian on one of the other scales.</summary>
    private const double Large = 25;

    /// <summary>Where there are zeros and the other counts are typically no more than this, no continuous law is a rival.</summary>
    private const double Sparse = 3;

    /// <summary>The structure with a floor of zero, if the values reach zero, never pass it, and vary above it.</summary>
    public static Structure Floored(Structure given, double[] values)
    {
        bool restsAtZero = values.Contains(0) && values.Min() == 0 && values.Count(value => value > 0) >= FewestAbove
            && values.Distinct().Count() > 2;
        return restsAtZero && double.IsInfinity(given.Low) && !given.IsCounted ? given.WithBounds(low: 0) : given;
    }

    /// <summary>Whether there are zeros, and the other values are few or small.</summary>
    public static bool AreSparse(double[] values)
    {
        double[] above = Array.FindAll(values, value => value > 0);
        return values.Contains(0) && (above.Length < FewestAbove || Robust.Median(above) <= Sparse || Robust.Median(values) == 0);
    }

    /// <summary>The simplest first.</summary>
    public static ScaleChoice[] For(Structure given, double[] values)
    {
        if (given.IsCounted || given.IsLogarithmic)
        {
            return [given.IsCounted ? ScaleChoice.Counts : ScaleChoice.Logarithm];
        }

        bool hasOwnNoise = given.Observation is not { Variance: null, Shape: null, Second: null } || given.Scale is not null;
        bool areCounts = given.CanCount && !hasOwnNoise && Array.TrueForAll(values, value => value >= 0 && double.IsInteger(value))
            && values.Order().ElementAtOrDefault(values.Length / 20) < Large;
        if (areCounts && AreSparse(values))
        {
            return [ScaleChoice.Counts];
        }

        bool hasLogarithm = double.IsFinite(given.Low) || Array.TrueForAll(values, value => value > 0);
        return [.. Enum.GetValues<ScaleChoice>()
            .Where(scale => scale == ScaleChoice.Plain || (scale == ScaleChoice.Counts ? areCounts : hasLogarithm))];
    }
}
