namespace Gmr.Functional;

/// <summary>How the posterior of a whole series is found. A later version may add methods.</summary>
public enum SmoothingMethod
{
    /// <summary>
    /// Windows for a model that they serve and that has over three coordinates for each observed value; else two filters.
    /// </summary>
    Auto,

    /// <summary>The forward scan times a backward one. It serves every model.</summary>
    TwoFilter,

    /// <summary>Mixtures over the events of a few steps, each given the whole series. It serves linear models without regimes.</summary>
    Windows,
}
