using System.Globalization;

namespace Gmr.Functional.Tests;

/// <summary>The two mixtures and the model of Kitagawa (2019), and the Nile series.</summary>
internal static class Examples
{
    public static Mixture PaperLine { get; } = Mixture.Univariate(
        [0.3, 0.15, 0.15, 0.05, 0.05, 0.0686, 0.03472, 0.07578, 0.00101, 0.00011, 0.01699, 3e-05, 0.05787, 0.00039, 0.02193, 0.02257],
        [0, 5, -4, 0.2, -1.5, 1.03982, -1.55209, -1.3509, -0.25711, 2.00426, 1.44357, -2.1501, -0.58808, 1.57966, 1.8717, 0.55285],
        [0.5, 1, 1, 9, 2, 4.39842, 3.78821, 2.78963, 1.1846, 1.14186, 1, 1.02979, 1.21395, 1.35196, 1.12458, 1.05299]);

    public static Mixture PaperPlane { get; } = Mixture.Create(
        Plane(0.3, 0, 0, 1, 1, 0),
        Plane(0.2, 2, 0, 4, 2, 0),
        Plane(0.16, 3, 3, 2, 2, -0.5),
        Plane(0.11, -4, -4, 4, 4, 2),
        Plane(0.08, -1, 1, 9, 9, 4),
        Plane(0.06, 2, -4, 4, 9, 2),
        Plane(0.04, 0, 2, 4, 1, -0.5),
        Plane(0.03, -2, 4, 9, 9, 0),
        Plane(0.01, -2, 0, 2, 1, 0),
        Plane(0.01, 1, -2, 1, 1, 0));

    public static StateSpaceModel LevelShift { get; } = StateSpaceModel.Create(
        1, 1, Mixture.Univariate([0.989, 0.011], [0, 0], [0.000254, 1.189]), Mixture.Normal(0, 1.027), Mixture.Normal(0, 1));

    /// <summary>The Nile's annual flow, 1871 to 1970.</summary>
    public static double[] Nile => field ??=
        [.. File.ReadLines(Path.Join(AppContext.BaseDirectory, "nile.csv")).Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture))];

    public static Component Plane(double weight, double x, double y, double xx, double yy, double xy) =>
        Component.Create(weight, [x, y], new[,] { { xx, xy }, { xy, yy } });
}
