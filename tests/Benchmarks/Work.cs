namespace Gmr.Functional.Benchmarks;

/// <summary>One call of the public API. It returns the baseline's check value: the sum of squared weights, or the log-likelihood.</summary>
public abstract record Work(string Criterion, int Threads)
{
    public abstract Func<double> Prepare();
}

/// <summary>A reduction to an eighth.</summary>
public sealed record Reduce(int Count, int Dimension, string Criterion = "runnalls", int Threads = 1) : Work(Criterion, Threads)
{
    public override Func<double> Prepare()
    {
        var (mixture, criterion, run) = (Inputs.RandomMixture(Count, Dimension), Criteria.Named(Criterion), new RunOptions { Threads = Threads });
        return () =>
        {
            double squares = 0;
            foreach (double weight in mixture.Reduce(Count / 8, criterion, run).Weights.AsSpan())
            {
                squares += weight * weight;
            }

            return squares;
        };
    }

    public override string ToString() => $"reduce {Count:N0} in {Dimension}-D";
}

/// <summary>The filter, or the smoother with its means, covariances and noise probabilities.</summary>
public sealed record Scan(int Length, int Kept, bool Smooths = false, string Criterion = "runnalls", int Threads = 1) : Work(Criterion, Threads)
{
    public override Func<double> Prepare()
    {
        var series = Inputs.Series(Length);
        FilterOptions options = new() { MaxComponents = Kept, Criterion = Criteria.Named(Criterion), Run = new() { Threads = Threads } };
        return Smooths
            ? () => Inputs.LevelShift.Smooth(series, options).LogLikelihood
            : () => Inputs.LevelShift.Filter(series, options).Last().State.LogLikelihood;
    }

    public override string ToString() => $"{(Smooths ? "smooth" : "filter")} {Length:N0} points, M = {Kept}";
}
