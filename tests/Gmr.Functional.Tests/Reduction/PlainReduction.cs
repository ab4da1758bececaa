using MathNet.Numerics.LinearAlgebra;

namespace Gmr.Functional.Tests;

/// <summary>Reduction as a textbook gives it, with none of the engine's code: every pair, at every step, in matrices.</summary>
internal static class PlainReduction
{
    public static readonly string[] Names = ["bound", "pearson", "pearson-unweighted", "runnalls", "kitagawa", "salmond"];

    public static IEnumerable<(int First, int Second, double Cost, Mixture After)> Steps(Mixture mixture, string name)
    {
        var parts = mixture.Components.Select(Part.Of).ToList();
        var whole = parts.Aggregate(Merge).Covariance;
        Dictionary<(string, Part, Part), double> known = [];
        (double Cost, int First, int Second) Cheapest(string rule) => (
            from first in Enumerable.Range(0, parts.Count)
            from second in Enumerable.Range(first + 1, parts.Count - first - 1)
            let key = (rule, parts[first], parts[second])
            select (known.TryGetValue(key, out double cost) ? cost : known[key] = Cost(rule, parts[first], parts[second], whole), first, second)).Min();

        while (parts.Count > 1)
        {
            var best = Cheapest(name);
            var (cost, first, second) = double.IsFinite(best.Cost) ? best : Cheapest("runnalls");
            parts[first] = Merge(parts[first], parts[second]);
            parts.RemoveAt(second);
            yield return (first, second, cost, Mixture.Create(parts.Select(part => Component.Create(part.Weight, part.Mean, part.Covariance))));
        }
    }

    public static double Cost(string name, Part j, Part k, Matrix<double> whole)
    {
        var (merged, delta) = (Merge(j, k), j.Mean - k.Mean);
        return name switch
        {
            "runnalls" => (merged.WeightedLogVolume - j.WeightedLogVolume - k.WeightedLogVolume) / 2,
            "pearson-unweighted" => ChiSquare(j, k, merged),
            "pearson" => merged.Weight * ChiSquare(j, k, merged),
            "bound" => Math.Min(Cost("runnalls", j, k, whole), merged.Weight * Math.Log(1 + ChiSquare(j, k, merged))),
            "salmond" => j.Weight * k.Weight / merged.Weight * (delta * whole.Solve(delta)),
            _ => j.Weight * k.Weight * (((j.Precision * k.Covariance) + (k.Precision * j.Covariance)).Trace() + (delta * (j.Precision + k.Precision) * delta)),
        };
    }

    private static Part Merge(Part j, Part k)
    {
        var (weight, delta) = (j.Weight + k.Weight, j.Mean - k.Mean);
        var (p, q) = (j.Weight / weight, k.Weight / weight);
        return new(weight, (p * j.Mean) + (q * k.Mean), (p * j.Covariance) + (q * k.Covariance) + (p * q * delta.OuterProduct(delta)));
    }

    private static double ChiSquare(Part j, Part k, Part merged)
    {
        double Term(Part a, Part b)
        {
            var (ea, eb) = (a.Mean - merged.Mean, b.Mean - merged.Mean);
            var w = a.Precision + b.Precision - merged.Precision;
            var h = (a.Precision * ea) + (b.Precision * eb);
            return w.Evd(Symmetricity.Symmetric).EigenValues.Any(value => value.Real <= 0) ? double.PositiveInfinity
                : a.Weight * b.Weight / merged.Weight / merged.Weight
                    * Math.Sqrt(merged.Covariance.Determinant() / (a.Covariance.Determinant() * b.Covariance.Determinant() * w.Determinant()))
                    * Math.Exp(((h * w.Solve(h)) - (ea * a.Precision * ea) - (eb * b.Precision * eb)) / 2);
        }

        return Term(j, j) + (2 * Term(j, k)) + Term(k, k) - 1;
    }

    public sealed class Part(double weight, Vector<double> mean, Matrix<double> covariance)
    {
        public double Weight => weight;

        public Vector<double> Mean => mean;

        public Matrix<double> Covariance => covariance;

        public Matrix<double> Precision => field ??= covariance.Inverse();

        public double WeightedLogVolume => weight * Math.Log(covariance.Determinant());

        public static Part Of(Component component) => new(component.Weight, component.Mean.ToMathNet(), component.Covariance.ToMathNet());
    }
}
