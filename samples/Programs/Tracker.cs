using Gmr.Functional;

namespace Programs;

/// <summary>A GM-PHD tracker. The state is (x, vx, y, vy), and the total weight is the expected number of targets.</summary>
public static class Tracker
{
    private const double Survival = 0.99, Detection = 0.95, Side = 200;
    private const int ClutterPerScan = 4;
    private static readonly Structure Motion = Structure.ConstantVelocity(axes: 2, interval: 1, accelerationVariance: 0.01).WithNoise(1);
    private static readonly Component Birth = Component.Create(0.05, [0, 0, 0, 0], ImmutableMatrix.Diagonal([2500, 4, 2500, 4]));

    public static void Run(TextWriter output)
    {
        Random random = new(1);
        Mixture intensity = Mixture.Create(Birth);
        for (int scan = 1; scan <= 30; scan++)
        {
            intensity = Update(intensity, Detect(scan, random)).Prune(minShare: 1e-5).Reduce(12);
            if (scan % 10 == 0)
            {
                IEnumerable<string> targets =
                    from c in intensity.Components where c.Weight > 0.5 orderby c.Mean[0] select $"({c.Mean[0]:F1}, {c.Mean[2]:F1})";
                output.WriteLine($"scan {scan}: {intensity.TotalWeight:F2} targets at {string.Join(" ", targets)}");
            }
        }
    }

    private static Mixture Update(Mixture intensity, ImmutableVector[] detections)
    {
        // From one Gaussian, a step of the filter is the Kalman prediction and update, and a missing reading leaves the prediction.
        var priors = intensity.Components.Select(c => c with { Weight = Survival * c.Weight }).Append(Birth)
            .Select(c => (c.Weight, Model: Motion.ToModel(Mixture.Normal(c.Mean, c.Covariance)))).ToArray();
        Component[] Given(ImmutableVector reading, double probability) =>
        [
            .. from prior in priors
               let step = prior.Model.Step(prior.Model.Start(), reading)
               select Component.Create(probability * prior.Weight * Math.Exp(step.LogLikelihoodTerm), step.Mean, step.Covariance),
        ];

        IEnumerable<Component> detected =
            from detection in detections
            let terms = Given(detection, Detection)
            let total = (ClutterPerScan / (Side * Side)) + terms.Sum(term => term.Weight)
            from term in terms
            select term with { Weight = term.Weight / total };
        return Mixture.Create([.. Given([double.NaN, double.NaN], 1 - Detection), .. detected]);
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
