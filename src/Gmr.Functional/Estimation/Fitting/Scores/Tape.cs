using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>One of a step's terms: a parent, a component of each noise, and its Kalman update as a few numbers.</summary>
internal struct Child
{
    public int Parent;
    public int System;
    public int Sensor;

    /// <summary>The term that it is merged into. This outlasts a pass, so that the next can make the same merges.</summary>
    public int Group;

    /// <summary>v, the observation less its prediction.</summary>
    public double Innovation;

    /// <summary>s, the variance of v.</summary>
    public double Variance;

    /// <summary>1 / s as the update uses it, or zero if nothing was observed.</summary>
    public double Precision;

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

    public Tape(int steps, int size, int most, int choices)
    {
        Size = size;
        Most = most;
        broodSize = most * choices;
        children = new Child[steps * broodSize];
        lines = new(steps * 3 * most, size);
        covariances = new((most > 1 ? steps : 1) * most * size, size);
        Parents = new int[steps + 1];
        Broods = new int[steps];
    }

    public int Size { get; }

    /// <summary>M.</summary>
    public int Most { get; }

    /// <summary>How many terms each step starts from.</summary>
    public int[] Parents { get; }

    /// <summary>How many children it has.</summary>
    public int[] Broods { get; }

    [MethodImpl(Inline)]
    public Span<Child> Children(int step) => children.AsSpan(step * broodSize, Broods[step]);

    /// <summary>A row for each parent: Fμ + c.</summary>
    [MethodImpl(Inline)]
    public Sheet Moved(int step) => lines.Slice(step * 3 * Most, Most);

    /// <summary>A row for each parent: FΣF'h.</summary>
    [MethodImpl(Inline)]
    public Sheet Spreads(int step) => lines.Slice(((step * 3) + 1) * Most, Most);

    /// <summary>A row for each group: its mean.</summary>
    [MethodImpl(Inline)]
    public Sheet Merged(int step) => lines.Slice(((step * 3) + 2) * Most, Most);

    /// <summary>FΣF'. The gradient needs it only to weigh one parent against another, so a lone one's is not kept.</summary>
    [MethodImpl(Inline)]
    public Sheet Covariance(int step, int parent) => covariances.Slice((Most > 1 ? (step * Most) + parent : 0) * Size, Size);
}
