using CsCheck;

namespace Gmr.Functional.Generators;

/// <summary>Runs a law on the same cases every time.</summary>
public static class Laws
{
    /// <summary>
    /// Checks <paramref name="cases"/> generated values. CsCheck's own seed fixes only its first case, so each case
    /// gets one. A failure is not shrunk; to shrink it, pass the seed that it prints to <c>Sample</c>.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> law, int cases = 50)
    {
        for (uint index = 0; index < cases; index++)
        {
            generator.Sample(law, seed: new PCG(index, 0x9E3779B97F4A7C15 * (index + 1UL)).ToString(), iter: 1, threads: 1);
        }
    }
}
