namespace Gmr.Functional.Kernels;

/// <summary>
/// N(0, 1) as evenly spaced pieces of one narrower width: it is N(0, s²) convolved with N(0, 1 − s²), and the second is put
/// on a grid. The pieces up to <see cref="Reach"/> on either side have exactly its weight, mean and variance.
/// </summary>
internal sealed class Lattice
{
    /// <summary>The spacing in widths of a piece. At 2 the sum ripples by about 1%, at a wavelength that any noise smooths away.</summary>
    private const double Pitch = 2;

    /// <summary>The short lattices leave out a tail of about this mass, so a finer tolerance needs the long ones.</summary>
    private const double ShortTail = 1.5e-3;

    // From coarse to fine, out to about 3 and 4.5 deviations.
    private static readonly Lattice[] Short = [new(0.56, 2), new(0.44, 3), new(0.31, 5), new(0.21, 8)];
    private static readonly Lattice[] Long = [new(0.56, 3), new(0.44, 5), new(0.31, 7), new(0.21, 11)];

    private readonly double logCentre;
    private readonly double decay;
    private readonly double gain;

    private Lattice(double width, int reach)
    {
        Width = width;
        Reach = reach;

        // A smooth bend's error falls as the fifth power of the width. A sharp one's falls more slowly, and a second split costs more.
        gain = Math.Pow(width, -10.0 / 3);
        double spread = 1 - (width * width);
        decay = Pitch * Pitch * width * width / (2 * spread);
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
        Lattice[] family = tolerance < ShortTail ? Long : Short;
        int index = 0;
        while (index < family.Length - 1 && error > tolerance * family[index].gain)
        {
            index++;
        }

        return family[index];
    }

    public double LogWeight(int place) => logCentre - (decay * place * place);
}
