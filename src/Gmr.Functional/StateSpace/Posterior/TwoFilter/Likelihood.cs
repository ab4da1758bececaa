using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A function of the state, as a sum of terms exp(c + h'e − ½ e'Le), with e measured from a centre that its holder knows.
/// </summary>
/// <param name="Terms">Records (c, h, L).</param>
/// <param name="LogScale">The logarithm of a factor of all the terms, kept apart so that it costs their c no digits.</param>
internal readonly record struct Likelihood(Packed Terms, double LogScale)
{
    /// <summary>Whether splitting has made its terms, which are then many and lie side by side.</summary>
    public bool IsInPieces { get; init; }

    /// <summary>1 everywhere.</summary>
    public static Likelihood Flat(int dimension) => new(new(1, dimension), 0);

    /// <summary>The sum of likelihoods that have one centre.</summary>
    public static Likelihood Sum(IReadOnlyList<Likelihood> parts)
    {
        if (parts.Count == 1)
        {
            return parts[0];
        }

        double top = Math.Max(double.MinValue, parts.Max(part => part.LogScale));
        return new(TermLists.Join([.. parts.Select(part => TermLists.Scale(part.Terms.Copy(), part.LogScale - top))]), top)
        {
            IsInPieces = parts.Any(part => part.IsInPieces),
        };
    }

    public Likelihood Times(double logFactor) => this with { LogScale = LogScale + logFactor };
}
