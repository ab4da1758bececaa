using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// The Gaussian sum over a few draws, given the whole series. One draw after another gets its components back in place of
/// its stand-in. Of the terms that result, at most M stay apart, and the others merge with their nearest sibling.
/// </summary>
internal sealed class WindowMixture(Slots slots, int most, int capacity, NoiseChoices[] noises)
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
    private readonly Hypothesis[] alternatives = [.. Enumerable.Range(0, noises.Max(noise => noise.Count)).Select(_ => new Hypothesis(slots.PerStep))];
    private readonly double[] shares = new double[noises.Max(noise => noise.Count)];
    private List<Hypothesis> terms = [];
    private List<Hypothesis> next = [];

    public ReadOnlySpan<Hypothesis> Terms => CollectionsMarshal.AsSpan(terms);

    /// <summary>The slots of the window, in its own order.</summary>
    public IReadOnlyList<int> Members => members;

    /// <summary>The logarithm of the terms' total weight: the likelihood with these draws' mixtures, over that with their stand-ins.</summary>
    public double LogTotal { get; private set; }

    /// <param name="draws">In the order in which they are judged.</param>
    /// <param name="withEffects">
    /// Adds a coordinate for each slot, whose score becomes the move of its m that a term amounts to, and whose information
    /// becomes the negative of the covariance of those moves.
    /// </param>
    [MethodImpl(Hot)]
    public void Solve(ReadOnlySpan<Draw> draws, bool withEffects = false)
    {
        Open(draws, withEffects);
        int first = 0;
        foreach (Draw draw in draws)
        {
            Bid(draw.Choices, first);
            Branch(draw.Choices, first);
            first += draw.Choices.Slots;
        }

        double top = terms.Max(term => term.LogWeight);
        LogTotal = top + Math.Log(terms.Sum(term => Math.Exp(term.LogWeight - top)));
    }

    /// <summary>Judges one draw afresh within each term, which is closer than counting the terms that chose each component.</summary>
    [MethodImpl(Hot)]
    public void Summarise(Draw draw, Span<double> probabilities, Span<SlotMoments> moments)
    {
        int first = members.IndexOf(draw.First);
        probabilities.Clear();
        foreach (Hypothesis term in terms)
        {
            double weight = Math.Exp(term.LogWeight - LogTotal);
            Compare(term, draw.Choices, first);
            for (int choice = 0; choice < draw.Choices.Count; choice++)
            {
                probabilities[choice] += weight * shares[choice];
                for (int slot = 0; slot < draw.Choices.Slots; slot++)
                {
                    moments[slot].Add(weight * shares[choice], alternatives[choice], slot);
                }
            }
        }
    }

    private void Open(ReadOnlySpan<Draw> draws, bool withEffects)
    {
        terms.ForEach(spare.Push);
        terms.Clear();
        members.Clear();
        events.Clear();
        foreach (Draw draw in draws)
        {
            for (int slot = 0; slot < draw.Choices.Slots; slot++)
            {
                members.Add(draw.First + slot);
                events.Add((draw.Choices.LogUnusual, draw.Choices.Widest[slot]));
            }
        }

        Hypothesis root = Rent();
        root.Clear(members.Count * (withEffects ? 2 : 1));
        for (int row = 0; row < members.Count; row++)
        {
            root.Scores[row] = slots.Scores[members[row]];
            root.Means[row] = slots.Means[members[row]];
            root.Variances[row] = slots.Variances[members[row]];
            for (int column = 0; column <= row; column++)
            {
                root.Information(row)[column] = root.Information(column)[row] = slots.Information(members[row], members[column]);
            }

            if (withEffects)
            {
                root.Information(row)[members.Count + row] = root.Information(members.Count + row)[row] = -1;
            }
        }

        terms.Add(root);
    }

    /// <summary>Each term bids to be kept, and each of its lesser children to stay apart. The best M bids win.</summary>
    private void Bid(NoiseChoices choices, int first)
    {
        bids.Clear();
        double top = double.NegativeInfinity;
        for (int index = 0; index < terms.Count; index++)
        {
            Hypothesis term = terms[index];
            (int best, double logTotal) = Compare(term, choices, first);
            double keep = double.NegativeInfinity;
            for (int choice = 0; choice < choices.Count; choice++)
            {
                // A child that denies an event has lost much, which an event nearby may yet win back.
                bool mayRecover = choices.Weights[choice] > 0 && (term.Prospect > 0 || (choice == choices.Usual && choice != best));
                double value = term.LogWeight + alternatives[choice].LogWeight + (mayRecover ? ProspectOf(term, choices, choice, first) : 0);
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
    private void Branch(NoiseChoices choices, int first)
    {
        int compared = -1;
        double logTotal = 0;
        foreach ((_, int index, int choice) in bids)
        {
            Hypothesis term = terms[index];
            if (compared != index)
            {
                logTotal = Compare(term, choices, first).LogTotal;
                compared = index;
            }

            Hypothesis child = choice < 0 ? Merged(term, choices, first, logTotal) : Child(term, choices, choice, first);
            child.Prospect = Prospect(child, first + choices.Slots);
            next.Add(child);
            if (choice >= 0)
            {
                shares[choice] = 0;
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

    /// <summary>Fills the alternatives, which are the draw's own slots under each component, and their shares.</summary>
    [MethodImpl(Hot)]
    private (int Best, double LogTotal) Compare(Hypothesis term, NoiseChoices choices, int first)
    {
        int best = 0;
        for (int choice = 0; choice < choices.Count; choice++)
        {
            alternatives[choice].TakeFrom(term, first, choices.Slots);
            Choose(alternatives[choice], choices, choice, 0, first);
            best = alternatives[choice].LogWeight > alternatives[best].LogWeight ? choice : best;
        }

        double total = 0;
        for (int choice = 0; choice < choices.Count; choice++)
        {
            total += shares[choice] = choice == best ? 1 : Math.Exp(alternatives[choice].LogWeight - alternatives[best].LogWeight);
        }

        for (int choice = 0; choice < choices.Count; choice++)
        {
            shares[choice] /= total;
        }

        return (best, alternatives[best].LogWeight + Math.Log(total));
    }

    private void Choose(Hypothesis hypothesis, NoiseChoices choices, int choice, int at, int first)
    {
        hypothesis.LogWeight += choices.LogWeights[choice];
        for (int slot = 0; slot < choices.Slots; slot++)
        {
            hypothesis.Exchange(at + slot, choices.Means[choice][slot], choices.Variances[choice][slot], slots.Caps[members[first + slot]]);
        }
    }

    private Hypothesis Child(Hypothesis term, NoiseChoices choices, int choice, int first)
    {
        Hypothesis child = Rent();
        child.CopyFrom(term);
        Choose(child, choices, choice, first, first);
        return child;
    }

    /// <summary>Makes a term into those of its children that still have a share, as one.</summary>
    private Hypothesis Merged(Hypothesis term, NoiseChoices choices, int first, double logTotal)
    {
        double logWeight = term.LogWeight + logTotal;
        double kept = 0;
        for (int slot = 0; slot < choices.Slots; slot++)
        {
            SlotMoments moments = default;
            kept = 0;
            for (int choice = 0; choice < choices.Count; choice++)
            {
                moments.Add(shares[choice], alternatives[choice], slot);
                kept += shares[choice];
            }

            double cap = slots.Caps[members[first + slot]];
            (double mean, double variance) = moments.StandIn(term.Cavity(first + slot), Math.Min(cap, choices.Widest[slot]), MergedReach);

            // A slot that no reading sees moves nothing else, but is still part of the state.
            bool isUnseen = term.Cavity(first + slot) * choices.Widest[slot] < 1;
            if (isUnseen || !term.IsNear(first + slot, mean, variance, Slight / most))
            {
                term.Exchange(first + slot, mean, variance, cap);
            }
        }

        term.LogWeight = logWeight + Math.Log(kept);
        return term;
    }

    private double ProspectOf(Hypothesis term, NoiseChoices choices, int choice, int first)
    {
        Hypothesis child = Child(term, choices, choice, first);
        spare.Push(child);
        return Prospect(child, first + choices.Slots);
    }

    /// <summary>The gain from the best pending events, taken greedily: an outlier and a later shift may together replace one shift.</summary>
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
