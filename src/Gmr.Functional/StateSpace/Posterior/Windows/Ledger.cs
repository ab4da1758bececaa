using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// A large <see cref="Hypothesis"/> and the changes made to it since, each kept as a term of rank one. A change then costs a few
/// of its lines and not its square, and dropping them all leaves no rounding behind.
/// </summary>
internal sealed class Ledger
{
    private readonly Hypothesis opening;
    private readonly double[] scores, diagonal, means, variances;
    private readonly List<(double Factor, double[] Column)> changes = [];
    private readonly Stack<double[]> spare = [];
    private double strain;

    public Ledger(Hypothesis opening, int size)
    {
        this.opening = opening;
        (scores, diagonal, means, variances) = (Lines.New(size), new double[size], Lines.New(size), Lines.New(size));
        Reopen();
    }

    public int Length => changes.Count;

    /// <summary>Whether taking back wide Gaussians has cost half the digits.</summary>
    public bool IsStrained => strain > 1e8;

    public void Reopen()
    {
        strain = 1;
        changes.ForEach(change => spare.Push(change.Column));
        changes.Clear();
        opening.Scores.CopyTo(scores);
        opening.Means.CopyTo(means);
        opening.Variances.CopyTo(variances);
        for (int slot = 0; slot < diagonal.Length; slot++)
        {
            diagonal[slot] = opening.Information(slot)[slot];
        }
    }

    /// <summary>Makes a small hypothesis of some of the slots as they now are.</summary>
    [MethodImpl(Hot)]
    public void Extract(ReadOnlySpan<int> members, Hypothesis into)
    {
        into.Clear(members.Length);
        for (int row = 0; row < members.Length; row++)
        {
            int slot = members[row];
            into.Scores[row] = scores[slot];
            into.Means[row] = means[slot];
            into.Variances[row] = variances[slot];
            into.Information(row)[row] = diagonal[slot];
            for (int column = 0; column < row; column++)
            {
                into.Information(row)[column] = into.Information(column)[row] = Information(slot, members[column]);
            }
        }
    }

    /// <summary>Gives one slot another Gaussian.</summary>
    [MethodImpl(Hot)]
    public void Exchange(int slot, double mean, double variance)
    {
        (double shift, double widening) = (mean - means[slot], variance - variances[slot]);
        if (shift == 0 && widening == 0)
        {
            return;
        }

        double[] column = spare.Count > 0 ? spare.Pop() : new double[scores.Length];
        opening.Information(slot).CopyTo(column);
        foreach ((double earlier, double[] other) in changes)
        {
            Lines.Add(column, -earlier * other[slot], other);
        }

        double information = Math.Max(0, diagonal[slot]);
        double ratio = Hypothesis.Unexplained(variances[slot], information) + (variance * information);
        double factor = widening / ratio;
        strain /= Math.Min(ratio, 1);
        Lines.Add(scores, -(shift + (widening * scores[slot])) / ratio, column);
        for (int other = 0; other < diagonal.Length; other++)
        {
            diagonal[other] -= factor * column[other] * column[other];
        }

        diagonal[slot] = information / ratio;
        (means[slot], variances[slot]) = (mean, variance);
        changes.Add((factor, column));
    }

    private double Information(int first, int second)
    {
        double information = opening.Information(first)[second];
        foreach ((double factor, double[] column) in changes)
        {
            information -= factor * column[first] * column[second];
        }

        return information;
    }
}
