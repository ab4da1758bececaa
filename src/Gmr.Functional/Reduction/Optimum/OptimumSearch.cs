using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Descends from the given starts, then from rounds of shaken ones. A descent sees only its own fixed points, which it
/// could overfit, so results are ranked by <see cref="KlIntegral"/>, which has others. Budgets count arithmetic, never time.
/// </summary>
internal sealed class OptimumSearch
{
    private const int RoundSize = 8;
    private const int MostRounds = 5;
    private const int PolishFactor = 5;
    private const int LeastSteps = 20, MostSteps = 2500;
    private const int MostGridPoints = 40_000;

    // In multiplications: all the shaken starts, one descent, and the least descent that is refused.
    private const double SearchWork = 6e10;
    private const double DescentWork = 6e9;
    private const double MostWork = 2e12;

    /// <summary>A smaller relative gain is the same optimum found again.</summary>
    private const double Gain = 1e-6;

    private readonly Packed original;
    private readonly Factors g;
    private readonly double totalWeight;
    private readonly int order, samplePoints;
    private readonly RunOptions run;

    public OptimumSearch(Packed original, int order, RunOptions run)
    {
        (this.original, this.order, this.run, totalWeight) = (original, order, run, original.TotalWeight());
        g = Factors.Of(original, totalWeight)!.Value;
        samplePoints = (int)Math.Clamp(40.0 * order * original.Stride, 1 << 13, 1 << 16);
        double points = SampleRule.MostPoints(original.Count + order, PolishFactor * samplePoints);
        if (points * ((LeastSteps * StepWork) + (original.Count * (original.Stride + 30.0))) > MostWork)
        {
            string job = $"optimising {order} components against {original.Count} in dimension {original.Dimension}";
            throw new GmrException("order", $"{job} would take too long; merge instead");
        }
    }

    /// <summary>For one point: each component is whitened, exponentiated and added to the gradient.</summary>
    private double StepWork => order * ((2.0 * original.Stride) + 30);

    /// <summary>For one ranking: quadrature takes some 200 points an axis, and a sample costs about as much as three axes.</summary>
    private double JudgingWork => Math.Min(Math.Pow(200, g.Dimension), 1e6) * (g.Count + order) * 40;

    /// <summary>The best of the starts, and a mixture that beats it if one was found.</summary>
    public (int Start, Packed? Better) From(Packed[] starts)
    {
        Trial[] given = Map(starts, start => Judge(start, 0));
        int first = Enumerable.Range(0, given.Length).MinBy(index => given[index].Kl.Value);
        Trial[] descended = Map(given, start => Descend(start.Components, samplePoints, 1));
        Trial best = descended.Aggregate(given[first], Better);
        Shaker shaker = new(new(original), order, run.Silent() with { Threads = 1 });
        double spent = 0, roundWork = RoundSize * descended.Average(trial => trial.Work);
        for (int round = 0; round < MostRounds && spent + roundWork < SearchWork && best.Kl.Value > KlObjective.Negligible; round++)
        {
            run.Reached((round + 1.0) / (MostRounds + 2));
            Packed leader = best.Components;
            int[] seeds = [.. Enumerable.Range(round * RoundSize, RoundSize)];
            Trial[] trials = Map(seeds, seed => Descend(shaker.Shake(leader, seed), samplePoints, 2 + seed));
            (best, roundWork) = (trials.Aggregate(best, Better), trials.Sum(trial => trial.Work));
            spent += roundWork;
        }

        // Fresh points follow the components to where they have moved, and a larger sample is overfitted less.
        for (int polish = 0; polish < 2; polish++)
        {
            run.Reached((MostRounds + 1 + (polish / 2.0)) / (MostRounds + 2));
            best = Better(best, Descend(best.Components, PolishFactor * samplePoints, 100 + polish));
        }

        return (first, best.Kl.Value + (2 * best.Kl.Error) < given[first].Kl.Value ? best.Components : null);
    }

    private static Trial Better(Trial best, Trial next) => next.Kl.Value < best.Kl.Value * (1 - Gain) ? next : best;

    private Trial Descend(Packed start, int points, int seed)
    {
        if (Factors.Of(start, totalWeight) is not Factors f)
        {
            return Judge(start, 0);
        }

        Factors both = g.Concat(f);
        Nodes nodes = GridRule.Over(both, Math.Max(MostGridPoints, points)) ?? SampleRule.Over(both, points, seed);
        KlObjective objective = new(nodes, NodeKernel.Widest.LogDensity(nodes, g), start);
        double stepWork = nodes.Count * StepWork;

        // On a sample in many dimensions, steps beyond the first few fit its noise.
        double mostSteps = g.Dimension > GridRule.MostDimensions ? 2 * LeastSteps : MostSteps;
        (double[] point, int steps) = objective.Minimise(Math.Clamp(DescentWork / stepWork, LeastSteps, mostSteps), run.Cancellation);
        return Judge(objective.Components(point, totalWeight), steps * stepWork);
    }

    private Trial Judge(Packed components, double work)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        return CommonRange.Regular(components).Count == components.Count && Factors.Of(components, totalWeight) is Factors f
            ? new(components, KlIntegral.Of(g, f), work + JudgingWork)
            : new(components, new(double.PositiveInfinity, 0), work);
    }

    private Trial[] Map<T>(T[] items, Func<T, Trial> make)
    {
        Trial[] trials = new Trial[items.Length];
        try
        {
            ParallelOptions threads = new() { MaxDegreeOfParallelism = run.Threads, CancellationToken = run.Cancellation };
            Parallel.For(0, items.Length, threads, index => trials[index] = make(items[index]));
        }
        catch (AggregateException failure) when (failure.InnerException is GmrException refusal)
        {
            throw refusal;
        }

        return trials;
    }

    private sealed record Trial(Packed Components, KlIntegral Kl, double Work);
}
