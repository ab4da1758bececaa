namespace Gmr.Functional;

/// <summary>
/// N(0, 1) as evenly spaced pieces of one narrower width: it is N(0, s²) convolved with N(0, 1 − s²), and the second is put
/// on a grid. The pieces up to <see cref="Reach"/> on either side have exactly its weight, mean and variance.
/// </summary>
internal sealed class Lattice
{
    /// <summary>The rough lattices leave out a tail of about this mass, so a finer tolerance needs the smooth ones.</summary>
    private const double RoughTail = 1.5e-3;

    /// <summary>From coarse to fine, out to about 3 deviations. Their sums ripple by 1% to 7%, which the next noise smooths away.</summary>
    private static readonly Lattice[] Rough = [new(0.56, 1.12, 2), new(0.44, 0.88, 3), new(0.31, 0.62, 5), new(0.21, 0.42, 8)];

    /// <summary>
    /// Out to about 4 deviations, with a ripple of 0.1%: a posterior that is narrower than a piece would follow a greater one.
    /// </summary>
    private static readonly Lattice[] Smooth = [new(0.56, 0.75, 4), new(0.44, 0.64, 6), new(0.31, 0.48, 8), new(0.21, 0.335, 12)];

    private readonly double logCentre;
    private readonly double decay;
    private readonly double gain;

    private Lattice(double width, double spacing, int reach)
    {
        Width = width;
        Reach = reach;

        // A smooth bend's error falls as the fifth power of the width. A sharp one's falls more slowly, and a second split
        // costs more.
        gain = Math.Pow(width, -10.0 / 3);
        double spread = 1 - (width * width);
        decay = spacing * spacing / (2 * spread);
        double total = 0;
        double squares = 0;
        for (int place = -reach; place <= reach; place++)
        {
            double weight = Math.Exp(-decay * place * place);
            total += weight;
            squares += weight * place * place;
        }

        logCentre = -Math.Log(total);
        Spacing = Math.Sqrt(spread * total / squares);
    }

    /// <summary>s, each piece's deviation.</summary>
    public double Width { get; }

    public double Spacing { get; }

    public int Reach { get; }

    /// <summary>The coarsest that brings an error within the tolerance, or else the finest.</summary>
    public static Lattice For(double error, double tolerance)
    {
        Lattice[] family = tolerance < RoughTail ? Smooth : Rough;
        int index = 0;
        while (index < family.Length - 1 && error > tolerance * family[index].gain)
        {
            index++;
        }

        return family[index];
    }

    public double LogWeight(int place) => logCentre - (decay * place * place);
}
