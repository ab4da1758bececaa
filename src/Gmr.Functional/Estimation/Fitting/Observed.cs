namespace Gmr.Functional;

/// <summary>A series on the scale that a structure models.</summary>
internal sealed class Observed
{
    /// <summary>For each step, what turns its log-density on this scale into one in the series' own units.</summary>
    private readonly double[] logSlopes;

    /// <summary>The steps by which structures are compared.</summary>
    private readonly int[] judged;

    private readonly bool isRounded;

    /// <exception cref="GmrException">
    /// A row is of the wrong width, is not a value that the structure allows, or lacks its regressor.
    /// </exception>
    public Observed(Structure structure, ImmutableVector[] series)
    {
        if (structure.Clock?.Times.Count < series.Length)
        {
            throw new GmrException("times", $"are {structure.Clock.Times.Count}, but the series has {series.Length} steps");
        }

        Rows = [.. structure.OnItsScale(series)];
        Own = Array.ConvertAll(series, row => row[0]);
        Columns = [.. Enumerable.Range(0, structure.Axes).Select(axis => Array.ConvertAll(Rows, row => row[axis]))];
        Evidence = structure.IsCounted ? Columns : Array.ConvertAll(Columns, Repeats.Thawed);
        Rough = structure.IsCounted ? [Array.ConvertAll(Own, structure.RoughLink.ToScale)] : Evidence;
        double[] offTheFloor = Array.ConvertAll(Own, value => value == structure.Low ? double.NaN : value);
        Rests = [.. structure.Bounds.OrderDescending().Select(bound => new Rests(bound == structure.Low ? Own : offTheFloor, bound))];
        logSlopes = [.. Own.Select((value, step) => double.IsNaN(Columns[0][step]) ? 0 : structure.ModelLink.LogSlope(value))];
        isRounded = !structure.IsCounted && Array.TrueForAll(Own, value => double.IsNaN(value) || double.IsInteger(value));

        // Counts are judged by the values that other scales are judged by, and by those that these take as rests.
        bool IsRest(int step) => structure.IsCounted && (Own[step] == 0 || Own[step] == structure.High);
        double[] moving = structure.IsCounted
            ? Repeats.Thawed([.. Own.Select((value, step) => IsRest(step) ? double.NaN : value)])
            : Evidence[0];
        int first = Array.FindIndex(moving, value => !double.IsNaN(value));
        judged = [.. Enumerable.Range(0, Own.Length).Where(step => step != first && (IsRest(step) || !double.IsNaN(moving[step])))];
    }

    public ImmutableVector[] Rows { get; }

    /// <summary>The first column as it was given.</summary>
    public double[] Own { get; }

    public double[][] Columns { get; }

    /// <summary>The columns without their frozen runs, which is what the numbers are fitted to.</summary>
    public double[][] Evidence { get; }

    /// <summary>Those on the scale of the parts, which for counts is only rough.</summary>
    public double[][] Rough { get; }

    /// <summary>One for each bound. The upper comes first, and is of the values that are not on the lower.</summary>
    public Rests[] Rests { get; }

    /// <summary>What turns the model's log-likelihood into that of the series in its own units.</summary>
    public double LogJacobian => logSlopes.Sum() + Rests.Sum(rests => rests.LogLikelihood);

    /// <summary>The structure with the chances of the ordinary rests.</summary>
    public Structure WithChances(Structure structure) => Rests.Aggregate(
        structure with { LowChances = new ValueList<double>([]), HighChances = new ValueList<double>([]) },
        (known, rests) =>
            rests.Bound == known.Low ? known with { LowChances = rests.Chances } : known with { HighChances = rests.Chances });

    /// <summary>For each step, the bound on which a run that is not ordinary holds it, or NaN.</summary>
    public double[] Held()
    {
        double[] held = Array.ConvertAll(Own, _ => double.NaN);
        foreach (Rests rests in Rests)
        {
            foreach ((int first, int last, _, _) in rests.Runs().Where(run => run.Last > run.First && run.Probability >= 0.5))
            {
                for (int step = first; step <= last; step++)
                {
                    held[step] = Own[step] == rests.Bound || double.IsNaN(Own[step]) ? rests.Bound : held[step];
                }
            }
        }

        return held;
    }

    /// <summary>
    /// From the model's term at each step to the log-likelihood of the evidence after its first value, in the series' own units. A whole
    /// number gets the probability of its unit cell, which for a bell of density f is about tanh f, so that counts can be compared with it.
    /// </summary>
    public double LogLikelihoodOf(double[] terms)
    {
        double Own(int step) => terms[step] + logSlopes[step];
        double OfCell(double logDensity) => isRounded && logDensity > -4 ? Math.Log(Math.Tanh(Math.Exp(logDensity))) : logDensity;
        return judged.Sum(step => OfCell(Own(step))) + Rests.Sum(rests => rests.LogLikelihood);
    }
}
