namespace Gmr.Functional;

/// <summary>A sensor that misses some targets and reports false ones, whose number is Poisson and whose places are uniform.</summary>
/// <param name="DetectionProbability">The chance that a target is reported at a step.</param>
/// <param name="Density">
/// The false detections to expect at a step in a unit volume of observations, such as a metre × a radian.
/// </param>
public sealed record Clutter(double DetectionProbability, double Density)
{
    /// <summary>
    /// The share of a component's true detections that its gate admits. Detections outside every gate are taken as false.
    /// </summary>
    public double GateProbability { get; init; } = 0.9999;

    /// <summary>The chance that no detection in the gate is the target's.</summary>
    internal double MissProbability => 1 - (DetectionProbability * GateProbability);

    /// <exception cref="GmrException">A number is out of its range.</exception>
    internal void RequireValid()
    {
        Validation.RequireShare("detection probability", DetectionProbability);
        Gate.RequireProbability(GateProbability);
        Validation.RequirePositive("clutter density", Density);
    }
}
