namespace Gmr.Functional;

/// <summary>One noise at one step, which took one of its components.</summary>
/// <param name="Number">Its place among all the draws.</param>
/// <param name="Step">From 0.</param>
/// <param name="First">The first of its slots.</param>
/// <param name="Choices">The components.</param>
internal readonly record struct NoiseDraw(int Number, int Step, int First, NoiseChoices Choices);
