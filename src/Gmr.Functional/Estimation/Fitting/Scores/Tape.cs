using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>One of a step's terms: a parent, a component of each noise, and its Kalman update as a few numbers.</summary>
internal struct Child
{
    /// <summary>An earlier term under one of the motions: their index times the number of terms, plus its own.</summary>
    public int Parent;
    public int System;
    public int Sensor;

    /// <summary>The term that it is merged into. This outlasts a pass, so that the next can make the same merges.</summary>
    public int Group;

    /// <summary>v, the observation less its prediction.</summary>
    public double Innovation;

    /// <summary>1 / s, for s the variance of v, or zero if nothing was observed.</summary>
    public double Precision;

    /// <summary>The mean and the variance of Hx + d + Dw.</summary>
    public double Signal, SignalVariance;

    /// <summary>The third and fourth derivatives of its log-likelihood in that mean, which are zero without a family.</summary>
    public double Third, Fourth;

    /// <summary>The log-likelihood of the observation.</summary>
    public double LogLikelihood;

    /// <summary>The log-weight before the observation, less the step's total before it.</summary>
    public double LogPrior;

    /// <summary>The log-weight after it, and then its share of its group.</summary>
    public double Share;
}

/// <summary>What the filter leaves at every step for its gradient. A child's covariance is never formed, so none is kept.</summary>
internal sealed class Tape
{
    private readonly Child[] children;
    private readonly Sheet lines;
    private readonly Sheet covariances;
    private readonly int broodSize;

    public Tape(int steps, int size, int most, int choices, int motions)
    {
        Size = size;
        Most = most;
        MostParents = most * motions;
        broodSize = MostParents * choices;
        children = new Child[steps * broodSize];
        lines = new(steps * 3 * MostParents, size);
        covariances = new((MostParents > 1 ? steps : 1) * MostParents * size, size);
        Terms = new int[steps + 1];
        Broods = new int[steps];
    }

    public int Size { get; }

    /// <summary>M.</summary>
    public int Most { get; }

    /// <summary>M under each motion.</summary>
    public int MostParents { get; }

    public int MostChildren => broodSize;

    /// <summary>How many terms each step starts from.</summary>
    public int[] Terms { get; }

    /// <summary>How many children it has.</summary>
    public int[] Broods { get; }

    public int Parents(int step) => Terms[step] * (MostParents / Most);

    [MethodImpl(Inline)]
    public Span<Child> Children(int step) => children.AsSpan(step * broodSize, Broods[step]);

    /// <summary>A row for each parent: Fμ + c.</summary>
    [MethodImpl(Inline)]
    public Sheet Moved(int step) => lines.Slice(step * 3 * MostParents, MostParents);

    /// <summary>A row for each parent: FΣF'h.</summary>
    [MethodImpl(Inline)]
    public Sheet Spreads(int step) => lines.Slice(((step * 3) + 1) * MostParents, MostParents);

    /// <summary>A row for each group: its mean.</summary>
    [MethodImpl(Inline)]
    public Sheet Merged(int step) => lines.Slice(((step * 3) + 2) * MostParents, Most);

    /// <summary>FΣF'. The gradient needs it only to weigh one parent against another, so a lone one's is not kept.</summary>
    [MethodImpl(Inline)]
    public Sheet Covariance(int step, int parent) => covariances.Slice((MostParents > 1 ? (step * MostParents) + parent : 0) * Size, Size);
}
