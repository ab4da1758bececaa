namespace Gmr.Functional.Kernels;

/// <summary>One noise at one step, which took one of its components.</summary>
/// <param name="Step">From 0.</param>
/// <param name="First">The first of its slots.</param>
/// <param name="Choices">The components.</param>
internal readonly record struct Draw(int Step, int First, NoiseChoices Choices);
