using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Prices every pair on one set of points, laid over the original mixture. The densities of the components and of the
/// candidate merges are kept there, so a merge evaluates only those that it changes.
/// </summary>
internal sealed class KlSearch : IMergeSearch
{
    private const int Seed = 1;
    private const int SamplePoints = 4096;
    private const int MostGridPoints = 1 << 20;

    // In candidates times points, over a whole reduction: a second or two, and some minutes.
    private const double GridWork = 5e8;
    private const double MostWork = 1e11;

    /// <summary>The most numbers kept for candidates (64 MB); the rest are evaluated again each time.</summary>
    private const int MostKept = 1 << 23;

    /// <summary>Costs that agree to this share, or to the square of a logarithm's rounding, are tied.</summary>
    private const double Tie = 1e-12;

    /// <summary>A merge that moves this share of its weight reaches where a sample of g is thin, so any loss there is real.</summary>
    private const double Reshaped = 0.4;

    private readonly NodeKernel kernel = NodeKernel.Widest;
    private readonly RunOptions run;
    private readonly Packed records;
    private readonly double totalWeight;
    private readonly Nodes nodes;
    private readonly List<int> labels;
    private readonly double[] logG, spare;
    private readonly double[][] logComponents, laterShares;
    private readonly Dictionary<(int, int), Candidate?> candidates = [];
    private readonly Stack<double[]> freeRows = [];
    private int rowsLeft;
    private double massOffPoints;
    private bool hasLostDensity;

    public KlSearch(Packed components, RunOptions run)
    {
        (this.run, records, totalWeight) = (run, components.Copy(), components.TotalWeight());
        Factors g = Factors.Of(records, totalWeight)!.Value;
        (nodes, labels) = (ChooseNodes(g), [.. Enumerable.Range(0, records.Count)]);
        (logG, spare, rowsLeft) = (kernel.LogDensity(nodes, g), new double[nodes.Count], MostKept / nodes.Count);
        logComponents = [.. labels.Select(label => kernel.LogDensity(nodes, new(g.Records.Pick([label]))))];
        laterShares = [.. labels.Select(_ => new double[nodes.Count])];
    }

    public Pick Cheapest()
    {
        if (hasLostDensity)
        {
            return Pick.None;
        }

        // What a pair leaves is summed from the shares before, between and after it: a subtraction would cancel.
        double[] logF = kernel.LogDensity(nodes, Factors.Of(records.Pick([.. labels]), totalWeight)!.Value);
        double[] before = new double[nodes.Count], between = new double[nodes.Count];
        Array.Clear(laterShares[labels.Count - 1]);
        for (int index = labels.Count - 1; index > 0; index--)
        {
            kernel.AddShare(laterShares[index], logComponents[labels[index]], logF, laterShares[index - 1]);
        }

        (Pick best, double bar) = (Pick.None, double.PositiveInfinity);
        for (int index = 0; index < labels.Count; index++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            before.CopyTo(between, 0);
            for (int other = index + 1; other < labels.Count; other++)
            {
                if (CandidateFor(labels[index], labels[other]) is Candidate candidate)
                {
                    double[] logMerged = candidate.LogDensity ?? Evaluate(candidate.Merged, spare);
                    double cost = kernel.KlAfterMerge(nodes, logG, logF, between, laterShares[other], logMerged) + massOffPoints + candidate.MassMovedOff;
                    if (cost < bar)
                    {
                        (best, bar) = (new(labels[index], labels[other], totalWeight * Math.Max(cost, 0)), cost - (Tie * (Math.Abs(cost) + Tie)));
                    }
                }

                kernel.AddShare(between, logComponents[labels[other]], logF, between);
            }

            kernel.AddShare(before, logComponents[labels[index]], logF, before);
        }

        return best;
    }

    public void Merge(int first, int second)
    {
        if (hasLostDensity || CandidateFor(first, second) is not Candidate made)
        {
            hasLostDensity = true;
            return;
        }

        Moments.Merge(records[first], records[second], records.Dimension);
        Evaluate(made.Merged, logComponents[first]);
        massOffPoints += made.MassMovedOff;
        foreach (int label in labels)
        {
            Forget(label, first);
            Forget(label, second);
        }

        labels.Remove(second);
    }

    private static Nodes ChooseNodes(Factors g)
    {
        // A candidate's density costs a record's worth of multiplications, beside some sixty for its term.
        double prices = Math.Pow(g.Count, 3) / 6;
        double mostPoints = MostWork / prices / (1 + (g.Records.Stride / 60.0));
        double gridPoints = Math.Min(MostGridPoints, g.Dimension == 1 ? mostPoints : Math.Max(SamplePoints, GridWork / prices));
        return (mostPoints >= 100 ? GridRule.Over(g, (int)Math.Min(gridPoints, mostPoints)) : null)
            ?? (SampleRule.MostPoints(g.Count, SamplePoints) <= mostPoints
                ? SampleRule.Over(g, (int)Math.Clamp(GridWork / 10 / prices, SamplePoints, 8 * SamplePoints), Seed)
                : throw new GmrException(
                    "criterion", $"kl would take too long on {g.Count} components in dimension {g.Dimension}; reduce with another criterion first"));
    }

    private Candidate? CandidateFor(int first, int second) =>
        candidates.TryGetValue((first, second), out Candidate? known) ? known : candidates[(first, second)] = Make(first, second);

    private Candidate? Make(int first, int second)
    {
        if (Factors.Of(Moments.Collapse(records.Pick([first, second])), totalWeight) is not Factors merged)
        {
            return null;
        }

        double[]? kept = freeRows.Count > 0 ? freeRows.Pop() : rowsLeft-- > 0 ? new double[nodes.Count] : null;

        // A merge keeps its weight, so what the points lose has gone where g is nil, and counts in full.
        // A loss within the rule's own error is no such thing, and would swamp a small cost.
        (double lost, double size, double squares) = kernel.MassChange(nodes, logComponents[first], logComponents[second], Evaluate(merged, kept ?? spare));
        double weight = Math.Exp(merged.LogWeight(0));
        double ruleError = (nodes.IsSample ? 3 * Math.Sqrt(squares) : 1e-4 * size) + (1e-11 * weight);
        return new(merged, kept, Math.Abs(lost) > ruleError || size > Reshaped * weight ? lost : 0);
    }

    private double[] Evaluate(Factors component, double[] row)
    {
        kernel.LogDensity(nodes, component, row);
        return row;
    }

    private void Forget(int one, int other)
    {
        if (candidates.Remove((Math.Min(one, other), Math.Max(one, other)), out Candidate? candidate) && candidate?.LogDensity is double[] row)
        {
            freeRows.Push(row);
        }
    }

    private sealed record Candidate(Factors Merged, double[]? LogDensity, double MassMovedOff);
}
