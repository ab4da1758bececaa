namespace Gmr.Functional;

/// <summary>The two ways in which a series can be read at first, from which a search may end in different places.</summary>
internal enum Temper
{
    /// <summary>At rest under much noise.</summary>
    Resting,

    /// <summary>Wandering under little.</summary>
    Wandering,
}

/// <summary>One number of a structure as an unbounded coordinate, in which a step of 1 is large.</summary>
/// <param name="Name">The number's.</param>
/// <param name="Curvature">Roughly that of the objective in the coordinate, which sizes the search's first steps.</param>
/// <param name="Start">Where a search begins.</param>
/// <param name="At">From the coordinate, and the numbers before this one, to the number and its log-prior.</param>
internal sealed record Unknown(
    string Name, double Curvature, Func<Temper, double> Start, Func<double, Numbers, (double Value, double LogPrior)> At)
{
    /// <summary>Whether it is a variance that reaches its least at zero, where the objective is level.</summary>
    public bool IsFolded { get; init; }

    /// <summary>Whether it is measured from a guess at the shape of the noise.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>Whether it is the rate of an event.</summary>
    public bool IsOfEvents { get; init; }
}
