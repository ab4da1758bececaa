namespace Gmr.Functional;

/// <summary>The choices behind one of a step's terms.</summary>
/// <param name="Regime">The regime of the step.</param>
/// <param name="Shock">The component of the system noise.</param>
/// <param name="Noise">The component of the observation noise.</param>
/// <param name="Detection">In clutter, the detection that is the target's, or −1 if none is.</param>
internal readonly record struct Origin(int Regime, int Shock, int Noise, int Detection = -1);
