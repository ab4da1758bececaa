using Gmr.Functional;

namespace Programs;

/// <summary>A GM-PHD tracker. The state is (x, vx, y, vy), and the total weight is the expected number of targets.</summary>
public static class Tracker
{
    private const double Survival = 0.99, Detection = 0.95, Side = 200;
    private const int ClutterPerScan = 4;
    private static readonly Mixture Births = 0.05 * Mixture.Normal([0, 0, 0, 0], ImmutableMatrix.Diagonal(2500, 4, 2500, 4));
    private static readonly StateSpaceModel Model = Structure.ConstantVelocity(axes: 2, accelerationVariance: 0.01).WithNoise(1).ToModel(Births.Normalize());

    public static void Run(TextWriter output)
    {
        Random random = new(1);
        Clutter clutter = new(Detection, Density: ClutterPerScan / (Side * Side));
        Mixture intensity = Mixture.Empty(Model.StateDimension);
        for (int scan = 1; scan <= 30; scan++)
        {
            intensity = Model.PhdStep(intensity, Detect(scan, random), clutter, new(Births) { Survival = Survival });
            if (scan % 10 == 0)
            {
                IEnumerable<string> targets =
                    from c in intensity.Components where c.Weight > 0.5 orderby c.Mean[0] select $"({c.Mean[0]:F1}, {c.Mean[2]:F1})";
                output.WriteLine($"scan {scan}: {intensity.TotalWeight:F2} targets at {string.Join(" ", targets)}");
            }
        }
    }

    private static ImmutableVector[] Detect(int scan, Random random)
    {
        // The third target appears after scan 12.
        ImmutableVector[] targets = [[-60 + scan, 2 * scan], [70 - scan, -40], [0, 50 - (2 * scan)]];
        IEnumerable<ImmutableVector> seen = targets.Take(scan > 12 ? 3 : 2).Where(_ => random.NextDouble() < Detection)
            .SelectMany(target => Mixture.Normal(target, ImmutableMatrix.Identity(2)).Sample(1, random.Next()));
        double Anywhere() => Side * (random.NextDouble() - 0.5);
        return [.. seen, .. Enumerable.Range(0, ClutterPerScan).Select(_ => ImmutableVector.Create(Anywhere(), Anywhere()))];
    }
}
