using MathNet.Numerics.Distributions;

namespace Gmr.Functional;

/// <summary>How each observation compared with its forecast from the step before. A missing one, and the first, have NaN.</summary>
internal sealed class Surprises
{
    /// <summary>A normal score beyond this has no digits left.</summary>
    private const double Farthest = 8;

    public Surprises(Tape tape, double[] series, ScoredModel model)
    {
        Scores = [.. series.Select(_ => double.NaN)];
        Errors = [.. Scores];
        int[] observed = [.. Enumerable.Range(0, series.Length).Where(step => !double.IsNaN(series[step]))];
        foreach (int step in observed.Skip(1))
        {
            Child[] children = tape.Children(step).ToArray();
            double below = children.Sum(child => Math.Exp(child.LogPrior) * Below(child, series[step], model.Family));
            Scores[step] = Math.Clamp(Normal.InvCDF(0, 1, Math.Clamp(below, 0, 1)), -Farthest, Farthest);
            Errors[step] = model.Family is null ? Standardised(children.MaxBy(child => child.LogPrior)) : Scores[step];
        }

        Child[] last = tape.Children(observed[^1]).ToArray();
        double[] logs = [.. last.Select(child => child.LogPrior + child.LogLikelihood)];
        double[] weights = [.. logs.Select(log => Math.Exp(log - logs.Max()))];
        double Share(Func<Child, bool> chosen) => last.Select((child, index) => chosen(child) ? weights[index] : 0).Sum() / weights.Sum();
        LastSystem = [.. Enumerable.Range(0, model.System.Count).Select(component => Share(child => child.System == component))];
        LastSensor = [.. Enumerable.Range(0, model.Sensor.Count).Select(component => Share(child => child.Sensor == component))];
    }

    /// <summary>
    /// The normal score of its place in the whole forecast, events allowed for. Under the model these are independent and standard.
    /// </summary>
    public double[] Scores { get; }

    /// <summary>Its error in deviations of the likeliest forecast, which allows for no event.</summary>
    public double[] Errors { get; }

    /// <summary>The probabilities of the system noise's components at the last observation.</summary>
    public double[] LastSystem { get; }

    /// <summary>Those of the observation noise's.</summary>
    public double[] LastSensor { get; }

    private static double Standardised(Child child) => child.Innovation / Math.Sqrt(child.SignalVariance);

    private static double Below(Child child, double value, Family? family) =>
        family?.Below(value, child.Signal, Math.Max(child.SignalVariance, 0)) ?? Normal.CDF(0, 1, Standardised(child));
}
