namespace Gmr.Functional;

/// <summary>What a smoother leaves to be computed when a step is read.</summary>
internal interface ISmoothedLaw
{
    FilterStep Forward { get; }

    ImmutableMatrix Covariance { get; }

    /// <summary>The distribution of these combinations of the state's coordinates, or of the state itself.</summary>
    Mixture Project(ImmutableMatrix? rows);

    /// <summary>The state's distribution if one of the noises took this component, or null if it cannot have.</summary>
    Mixture? Given(bool isSystem, int component);
}
