using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>Weighs the components of one draw against each other, with every other slot as a hypothesis has it.</summary>
internal sealed class DrawJudge(Slots slots, int mostChoices)
{
    /// <summary>The draw's own slots under each component.</summary>
    public Hypothesis[] Alternatives { get; } = [.. Enumerable.Range(0, mostChoices).Select(_ => new Hypothesis(slots.PerStep))];

    public double[] Shares { get; } = new double[mostChoices];

    /// <summary>Fills the alternatives and their shares, for a draw whose slots begin at <paramref name="first"/> in the term.</summary>
    [MethodImpl(Hot)]
    public (int Best, double LogTotal) Compare(Hypothesis term, NoiseDraw draw, int first)
    {
        int best = 0;
        for (int choice = 0; choice < draw.Choices.Count; choice++)
        {
            Alternatives[choice].TakeFrom(term, first, draw.Choices.Slots);
            Choose(Alternatives[choice], draw, choice, 0);
            best = Alternatives[choice].LogWeight > Alternatives[best].LogWeight ? choice : best;
        }

        double total = 0;
        for (int choice = 0; choice < draw.Choices.Count; choice++)
        {
            total += Shares[choice] = choice == best ? 1 : Math.Exp(Alternatives[choice].LogWeight - Alternatives[best].LogWeight);
        }

        for (int choice = 0; choice < draw.Choices.Count; choice++)
        {
            Shares[choice] /= total;
        }

        return (best, Alternatives[best].LogWeight + Math.Log(total));
    }

    /// <summary>Gives a draw one of its components, and reweighs the hypothesis.</summary>
    public void Choose(Hypothesis hypothesis, NoiseDraw draw, int choice, int first)
    {
        hypothesis.LogWeight += draw.Choices.LogWeights[choice];
        for (int slot = 0; slot < draw.Choices.Slots; slot++)
        {
            hypothesis.Exchange(
                first + slot, draw.Choices.Means[choice][slot], draw.Choices.Variances[choice][slot], slots.Caps[draw.First + slot]);
        }
    }

    /// <summary>Adds the latest comparison to the findings.</summary>
    [MethodImpl(Hot)]
    public void Tally(double weight, NoiseDraw draw, Findings findings)
    {
        for (int choice = 0; choice < draw.Choices.Count; choice++)
        {
            findings.Probabilities[draw.Number][choice] += weight * Shares[choice];
            for (int slot = 0; slot < draw.Choices.Slots; slot++)
            {
                findings.Moments[draw.First + slot].Add(weight * Shares[choice], Alternatives[choice], slot);
            }
        }
    }
}

/// <summary>What has been found of each draw's components and of each slot. A draw that was not looked at has no weight.</summary>
internal sealed class Findings(Windows windows)
{
    public double[][] Probabilities { get; } = Array.ConvertAll(windows.Probabilities, shares => new double[shares.Length]);

    public SlotMoments[] Moments { get; } = new SlotMoments[windows.Slots.Count];
}
