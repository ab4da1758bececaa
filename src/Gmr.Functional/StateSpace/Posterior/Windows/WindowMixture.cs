using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// The Gaussian sum over a few draws, given the whole series. One draw after another gets its components back in place of
/// its stand-in. Of the terms that result, at most M stay apart, and the others merge with their nearest sibling.
/// </summary>
internal sealed class WindowMixture(Slots slots, int most, int capacity, DrawJudge judge)
{
    /// <summary>Merging a term loses less than dropping it would, by about this logarithm.</summary>
    private const double MergeDiscount = 1.5;

    /// <summary>A merged term stays near zero, as no later round can mend what its rivals make of it.</summary>
    private const double MergedReach = 0.03;

    /// <summary>A stand-in is left as it is if another would move the rest by less than this over M, in deviations.</summary>
    private const double Slight = 0.1;

    /// <summary>How many pending events may together win back what a term has lost.</summary>
    private const int Rescues = 2;

    private readonly double negligible = Math.Log(40.0 * most * most);
    private readonly Stack<Hypothesis> spare = [];
    private readonly List<(double Value, int Term, int Choice)> bids = [];
    private readonly List<int> members = [];
    private readonly List<(double LogOdds, double Variance)> events = [];
    private List<Hypothesis> terms = [];
    private List<Hypothesis> next = [];

    public ReadOnlySpan<Hypothesis> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>The slots of the window, in its own order.</summary>
    public IReadOnlyList<int> Members => members;

    /// <summary>
    /// The logarithm of the terms' total weight: the likelihood with these draws' mixtures, over that with their stand-ins.
    /// </summary>
    public double LogTotal { get; private set; }

    /// <param name="draws">In the order in which they are judged.</param>
    /// <param name="withEffects">
    /// Adds a coordinate for each slot, whose score becomes the move of its m that a term amounts to, and whose information
    /// becomes the negative of the covariance of those moves.
    /// </param>
    [MethodImpl(Hot)]
    public void Solve(ReadOnlySpan<NoiseDraw> draws, bool withEffects = false)
    {
        Open(draws, withEffects);
        int first = 0;
        foreach (NoiseDraw draw in draws)
        {
            Bid(draw, first);
            Branch(draw, first);
            first += draw.Choices.Slots;
        }

        double top = terms.Max(term => term.LogWeight);
        LogTotal = top + Math.Log(terms.Sum(term => Math.Exp(term.LogWeight - top)));
    }

    /// <summary>Judges one draw afresh within each term, which is closer than counting the terms that chose each component.</summary>
    [MethodImpl(Hot)]
    public void Summarise(NoiseDraw draw, Findings findings)
    {
        int first = members.IndexOf(draw.First);
        foreach (Hypothesis term in terms)
        {
            judge.Compare(term, draw, first);
            judge.Tally(Math.Exp(term.LogWeight - LogTotal), draw, findings);
        }
    }

    /// <summary>For each term, the heaviest first, the likeliest component of each of the draws that were solved for.</summary>
    public int[][] Explanations(NoiseDraw[] draws) =>
    [
        .. terms.OrderByDescending(term => term.LogWeight)
            .Select(term => Array.ConvertAll(draws, draw => judge.Compare(term, draw, members.IndexOf(draw.First)).Best)),
    ];

    private void Open(ReadOnlySpan<NoiseDraw> draws, bool withEffects)
    {
        terms.ForEach(spare.Push);
        terms.Clear();
        members.Clear();
        events.Clear();
        foreach (NoiseDraw draw in draws)
        {
            for (int slot = 0; slot < draw.Choices.Slots; slot++)
            {
                members.Add(draw.First + slot);
                events.Add((draw.Choices.LogUnusual, draw.Choices.Widest[slot]));
            }
        }

        Hypothesis root = Rent();
        root.Clear(members.Count * (withEffects ? 2 : 1));
        slots.Fill(root, CollectionsMarshal.AsSpan(members));
        for (int row = 0; withEffects && row < members.Count; row++)
        {
            root.Information(row)[members.Count + row] = root.Information(members.Count + row)[row] = -1;
        }

        terms.Add(root);
    }

    /// <summary>Each term bids to be kept, and each of its lesser children to stay apart. The best M bids win.</summary>
    private void Bid(NoiseDraw draw, int first)
    {
        bids.Clear();
        double top = double.NegativeInfinity;
        for (int index = 0; index < terms.Count; index++)
        {
            Hypothesis term = terms[index];
            (int best, double logTotal) = judge.Compare(term, draw, first);
            double keep = double.NegativeInfinity;
            for (int choice = 0; choice < draw.Choices.Count; choice++)
            {
                // A child that denies an event has lost much, which an event nearby may yet win back.
                bool denies = choice == draw.Choices.Usual && choice != best;
                bool mayRecover = draw.Choices.Weights[choice] > 0 && (term.Prospect > 0 || denies);
                double prospect = mayRecover ? ProspectOf(term, draw, choice, first) : 0;
                double value = term.LogWeight + judge.Alternatives[choice].LogWeight + prospect;
                keep = Math.Max(keep, value);
                if (choice != best)
                {
                    bids.Add((value - MergeDiscount, index, choice));
                }
            }

            bids.Add((keep, index, -1));
            top = Math.Max(top, term.LogWeight + logTotal);
        }

        double least = top - negligible - MergeDiscount;
        bids.RemoveAll(bid => bid.Value < least);
        if (bids.Count > most)
        {
            bids.Sort(static (left, right) => left.Value == right.Value ? left.CompareTo(right) : right.Value.CompareTo(left.Value));
            bids.RemoveRange(most, bids.Count - most);
            bids.Sort(static (left, right) => left.Term == right.Term ? right.Choice - left.Choice : left.Term - right.Term);
        }
    }

    /// <summary>The bids come term by term, and each term's own last.</summary>
    private void Branch(NoiseDraw draw, int first)
    {
        int compared = -1;
        double logTotal = 0;
        foreach ((_, int index, int choice) in bids)
        {
            Hypothesis term = terms[index];
            if (compared != index)
            {
                logTotal = judge.Compare(term, draw, first).LogTotal;
                compared = index;
            }

            Hypothesis child = choice < 0 ? Merged(term, draw, first, logTotal) : Child(term, draw, choice, first);
            child.Prospect = Prospect(child, first + draw.Choices.Slots);
            next.Add(child);
            if (choice >= 0)
            {
                judge.Shares[choice] = 0;
            }
        }

        foreach (Hypothesis term in terms)
        {
            if (!next.Contains(term))
            {
                spare.Push(term);
            }
        }

        terms.Clear();
        (terms, next) = (next, terms);
    }

    private Hypothesis Child(Hypothesis term, NoiseDraw draw, int choice, int first)
    {
        Hypothesis child = Rent();
        child.CopyFrom(term);
        judge.Choose(child, draw, choice, first);
        return child;
    }

    /// <summary>Makes a term into those of its children that still have a share, as one.</summary>
    private Hypothesis Merged(Hypothesis term, NoiseDraw draw, int first, double logTotal)
    {
        double logWeight = term.LogWeight + logTotal;
        double kept = 0;
        for (int slot = 0; slot < draw.Choices.Slots; slot++)
        {
            SlotMoments moments = default;
            kept = 0;
            for (int choice = 0; choice < draw.Choices.Count; choice++)
            {
                moments.Add(judge.Shares[choice], judge.Alternatives[choice], slot);
                kept += judge.Shares[choice];
            }

            double cap = slots.Caps[members[first + slot]];
            double widest = Math.Min(cap, draw.Choices.Widest[slot]);
            (double mean, double variance) = moments.StandIn(term.Cavity(first + slot), widest, MergedReach);

            // A slot that no reading sees moves nothing else, but is still part of the state.
            bool isUnseen = term.Cavity(first + slot) * draw.Choices.Widest[slot] < 1;
            if (isUnseen || !term.IsNear(first + slot, mean, variance, Slight / most))
            {
                term.Exchange(first + slot, mean, variance, cap);
            }
        }

        term.LogWeight = logWeight + Math.Log(kept);
        return term;
    }

    private double ProspectOf(Hypothesis term, NoiseDraw draw, int choice, int first)
    {
        Hypothesis child = Child(term, draw, choice, first);
        spare.Push(child);
        return Prospect(child, first + draw.Choices.Slots);
    }

    /// <summary>
    /// The gain from the best pending events, taken greedily: an outlier and a later shift may together replace one shift.
    /// </summary>
    private double Prospect(Hypothesis term, int firstPending, int depth = Rescues)
    {
        (int best, double bestGain) = (-1, 0);
        for (int slot = firstPending; slot < members.Count; slot++)
        {
            (double logOdds, double variance) = events[slot];
            double ratio = 1 + (variance * Math.Max(0, term.Information(slot)[slot]));
            double gain = logOdds + (0.5 * term.Scores[slot] * term.Scores[slot] * (variance / ratio));
            gain -= gain > bestGain ? 0.5 * Math.Log(ratio) : 0;
            (best, bestGain) = gain > bestGain ? (slot, gain) : (best, bestGain);
        }

        if (best < 0 || depth == 1)
        {
            return bestGain;
        }

        Hypothesis rescued = Rent();
        rescued.CopyFrom(term);
        rescued.Exchange(best, term.Means[best], term.Variances[best] + events[best].Variance, slots.Caps[members[best]]);
        double further = Prospect(rescued, firstPending, depth - 1);
        spare.Push(rescued);
        return bestGain + further;
    }

    private Hypothesis Rent() => spare.Count > 0 ? spare.Pop() : new(capacity);
}
