using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>∫(a − b)² between mixtures that have densities.</summary>
internal static class SquaredDifference
{
    public static double Logarithm(Packed a, Packed b)
    {
        (Bump Bump, int Sign)[] terms = Difference(a, b);
        if (0.5 * terms.Length * terms.Length > Bump.MostCosines(a.Dimension))
        {
            string count = $"{terms.Length} components in dimension {a.Dimension}";
            throw new GmrException("divergence", $"{count} are too many to compare pair by pair; reduce them first");
        }

        double logUnit = terms.Select(term => term.Bump.LogLength).DefaultIfEmpty().Max();
        double[] lengths = Array.ConvertAll(terms, term => term.Sign * Math.Exp(term.Bump.LogLength - logUnit));
        double[] scratch = new double[a.Stride];
        double sum = 0;
        for (int index = 0; index < terms.Length; index++)
        {
            double row = lengths[index];
            for (int other = 0; other < index; other++)
            {
                row += 2 * lengths[other] * terms[index].Bump.Cosine(terms[other].Bump, scratch);
            }

            sum += lengths[index] * row;
        }

        return double.IsNaN(sum) ? throw NearlySingular() : Math.Log(Math.Max(sum, 0)) + (2 * logUnit);
    }

    public static GmrException NearlySingular() => new("divergence", "the covariances are too nearly singular to be added");

    /// <summary>Components that the two share cancel here, exactly, and not later in a rounded sum.</summary>
    private static (Bump, int)[] Difference(Packed a, Packed b) =>
    [
        .. Signed(a, 1).Concat(Signed(b, -1))
            .GroupBy(term => term.Shape, term => term.Weight)
            .Select(group => (Shape: group.Key, Weight: group.Sum()))
            .Where(term => term.Weight != 0)
            .Select(term => (Bump.Of([Math.Abs(term.Weight), .. term.Shape], a.Dimension)!, Math.Sign(term.Weight))),
    ];

    private static IEnumerable<(ImmutableVector Shape, double Weight)> Signed(Packed components, int sign) =>
        Enumerable.Range(0, components.Count)
            .Select(index => (ImmutableVector.Create(components[index][1..]), sign * components.Weight(index)));
}
