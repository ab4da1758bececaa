using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The objective of a linear model of one value. One scan back gives the gradient in all the weights and variances
/// together, and only a coordinate that moves a matrix or a mean costs a pass of its own.
/// </summary>
internal sealed class ScoredObjective(Func<double[], Trial> build, double[] series, int most, RunOptions run) : Objective
{
    private Tape? tape;
    private Stage[] stages = [];
    private Trial? trial;
    private ScoredModel? model;
    private TapedFilter? filter;
    private bool isGrouped;

    /// <summary>The log-likelihood's term at each step of the latest pass.</summary>
    public double[] Terms => filter!.Terms;

    /// <summary>The state after the latest pass.</summary>
    public FilterState Ending => new(series.Length, filter!.Terms.Sum(), filter.Last());

    /// <summary>What the latest pass, which was of this structure, made of each observation.</summary>
    public Hindsight Hindsight(Structure filled)
    {
        Sheet shares = Score.Of(tape!, model!, filter!, run.Cancellation, byStep: true).Shares!.Value;
        EventKind?[] kinds = [.. NoiseMixture.OfSystem(filled).Kinds, .. NoiseMixture.OfObservation(filled).Kinds];
        double Chance(EventKind kind, int step) =>
            Math.Clamp(kinds.Select((own, column) => own == kind ? shares[step, column] : 0).Sum(), 0, 1);
        double[] Chances(EventKind kind) => [.. Enumerable.Range(0, series.Length).Select(step => Chance(kind, step))];
        return new(new(tape!, series, model!), kinds.OfType<EventKind>().Distinct().ToDictionary(kind => kind, Chances));
    }

    public override double[] Gradient(double[] point, double height)
    {
        if (filter!.HasCapped)
        {
            return base.Gradient(point, height);
        }

        Trial here = trial!;
        Score score = Score.Of(tape!, model!, filter, run.Cancellation);
        double Along(int index)
        {
            Trial? there = Built(Nudged(point, index));
            if (there is null || !there.DiffersInNoiseFrom(here))
            {
                return Slope(point, height, index);
            }

            double change =
                score.System.Along(here.System.Packed, there.System.Packed) + score.Sensor.Along(here.Sensor.Packed, there.Sensor.Packed);
            if (here.Clearing is { Chance: > 0 and < 1 } clearing)
            {
                double inChance = (score.Motions[1] / clearing.Chance) - (score.Motions[0] / (1 - clearing.Chance));
                change += inChance * (there.Clearing!.Value.Chance - clearing.Chance);
            }

            return (change + score.AlongInitial(there.Initial.Packed) + (there.LogPrior - here.LogPrior)) / Nudge;
        }

        return [.. Enumerable.Range(0, point.Length).Select(Along)];
    }

    protected override double Evaluate(double[] point, bool regroups)
    {
        Trial next = build(point);
        stages = next.Frame == trial?.Frame ? stages : next.Stages(series.Length);
        trial = next;
        tape ??= new(series.Length, next.Initial.Dimension, most, next.System.Count * next.Sensor.Count, next.Clearing is null ? 1 : 2);
        model = new(stages, next.System.Packed, next.Sensor.Packed, next.Initial.Packed) { Clearing = next.Clearing, Family = next.Family };
        filter = new(tape, model, series);
        if (!regroups && isGrouped)
        {
            return filter.Run(null, run.Cancellation) + next.LogPrior;
        }

        // A pass that fails leaves only part of a grouping.
        isGrouped = false;
        double logLikelihood = filter.Run(Group, run.Cancellation);
        isGrouped = double.IsFinite(logLikelihood);
        return logLikelihood + next.LogPrior;
    }

    private Trial? Built(double[] point)
    {
        try
        {
            return build(point);
        }
        catch (GmrException)
        {
            return null;
        }
    }

    /// <summary>Numbers the M groups that Runnalls' criterion makes of these log-weighted terms.</summary>
    private int[] Group(Packed terms)
    {
        Survivors survivors = new(new WeighedTerms(terms, run.Engine).Weighted());
        using MergeCursor cursor = new(survivors, 1, null, Criteria.Runnalls, run);
        return Reduction.Homes(terms.Count, Enumerable.Range(0, Math.Max(terms.Count - most, 0)).Select(_ => cursor.Next()));
    }
}
