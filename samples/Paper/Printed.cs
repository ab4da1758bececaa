namespace Paper;

/// <summary>What the paper gives. Each column of divergences runs from the highest order down to 1.</summary>
internal static class Printed
{
    public static Mixture Line { get; } = MixtureFile.Read(Beside("kitagawa-1d.json"));

    public static Mixture Plane { get; } = MixtureFile.Read(Beside("kitagawa-2d.json"));

    public static StateSpaceModel LevelShift { get; } = ModelFile.Read(Beside("kitagawa-level-shift.json"));

    public static Dictionary<string, double[]> LineTable { get; } = new()
    {
        ["Runnalls"] = [1.43e-12, 1.21e-9, 1.17e-7, 1.54e-7, 1.24e-6, 0.00010181, 0.00010793, 0.00013676, 0.00033167, 0.00175442, 0.0040189, 0.0060584, 0.02886692, 0.08941172, 0.13589858],
        ["Kitagawa"] = [2.18e-11, 5.98e-10, 1.74e-8, 7.55e-8, 4.85e-7, 1.18e-6, 1.24e-5, 0.00022274, 0.00022197, 0.00031239, 0.00110572, 0.00076506, 0.0331135, 0.07007295, 0.1304686],
        ["Pearson"] = [9.80e-14, 1.43e-12, 4.85e-11, 6.53e-10, 1.54e-7, 7.45e-7, 2.60e-6, 1.23e-5, 0.0001042, 6.90e-5, 0.00035793, 0.00076506, 0.01810894, 0.07938004, 0.1304686],
        ["KL"] = [3.00e-13, 4.63e-12, 3.40e-11, 3.24e-11, 1.78e-9, 3.70e-9, 1.08e-8, 1.67e-8, 2.88e-7, 2.66e-7, 1.61e-6, 0.00024942, 0.01650889, 0.06884198, 0.1304686],
        ["optimal"] = [3.80e-14, 2.94e-13, 2.63e-12, 3.96e-11, 1.82e-9, 4.82e-9, 6.15e-9, 8.84e-9, 2.55e-7, 2.57e-7, 2.57e-7, 0.00024942, 0.00435254, 0.06884198, 0.1304686],
    };

    public static Dictionary<string, double[]> PlaneTable { get; } = new()
    {
        ["Runnalls"] = [0.000220, 0.000656, 0.002367, 0.004783, 0.006878, 0.029877, 0.056387, 0.099586, 0.180119],
        ["Kitagawa"] = [0.000143, 0.000849, 0.001812, 0.003920, 0.023910, 0.029670, 0.034783, 0.099586, 0.180119],
        ["Pearson"] = [0.000163, 0.000300, 0.001051, 0.002010, 0.005754, 0.014775, 0.079955, 0.122572, 0.180119],
        ["KL"] = [0.000143, 0.000300, 0.001051, 0.002010, 0.005754, 0.014775, 0.039786, 0.091505, 0.180119],
        ["optimal"] = [0.000022, 0.000093, 0.000258, 0.000496, 0.002862, 0.004916, 0.029775, 0.084608, 0.180119],
    };

    /// <summary>For a series that was not published, on the author's computer.</summary>
    public static (int Kept, double LogLikelihood, double FilterSeconds, double SmootherSeconds)[] Runs { get; } =
    [
        (1, -741.930, 0.00, 0.08), (2, -741.047, 0.02, 0.23), (4, -740.816, 0.02, 0.94), (8, -740.748, 0.05, 3.70),
        (16, -740.702, 0.27, 14.85), (32, -740.704, 1.86, 59.53), (64, -740.704, 14.26, 243.47), (128, -740.704, 112.51, 1018.20),
    ];

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);
}
