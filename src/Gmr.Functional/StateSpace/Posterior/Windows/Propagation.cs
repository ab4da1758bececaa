using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Expectation propagation between the two halves of a wide model. A Gaussian stands in for every draw of a noise, so
/// that one exact smoother serves the whole series. Each window then weighs its own draws' true mixtures against all
/// the rest, and its block's stand-ins are made to agree with what it finds.
/// </summary>
internal sealed class Propagation
{
    /// <summary>The most by which a stand-in may be wider than what the readings could say of its slot.</summary>
    private const double WidestStandIn = 1e6;

    /// <summary>The first stand-ins are this wide at most, so that a rare, enormous component does not hide the series.</summary>
    private const double WidestStart = 10;

    private readonly RunOptions run;
    private double logLikelihood;

    public Propagation(WideModel model, int most, RunOptions run)
    {
        this.run = run;
        Chain = new(model.Links());
        Windows = new(model, most);
        logLikelihood = Chain.Retreat(Slots, run);
        Chain.AdvanceMeans(Slots);
        for (int number = 0; number < Windows.Probabilities.Length; number++)
        {
            Start(Windows.DrawAt(number));
        }

        Smooth();

        // Without any stand-ins a trend may be rigid, and the readings would seem to say far more of a slot than they do.
        for (int slot = 0; slot < Slots.Count; slot++)
        {
            Slots.Caps[slot] = Math.Max(Slots.Caps[slot], WidestStandIn / Slots.Cavity(slot));
        }
    }

    public GaussianChain Chain { get; }

    public Windows Windows { get; }

    /// <summary>The smoothed variances under the stand-ins, a row for each link of the chain.</summary>
    public Sheet Variances { get; private set; }

    /// <summary>How far the last round moved the state, in its deviations.</summary>
    public double LastMove { get; private set; }

    private Slots Slots => Windows.Slots;

    /// <summary>Goes round until the state moves by less than the tolerance, in its own deviations.</summary>
    public void Settle(int most, double tolerance, int rounds, RunOptions progress)
    {
        WindowMixture? mixture = Windows.Blocks == 0 ? null : Windows.NewMixture(most);
        double pace = 1;
        double lastPull = double.PositiveInfinity;
        LastMove = mixture is null ? 0 : double.PositiveInfinity;
        for (int round = 0; round < rounds && LastMove > tolerance; round++)
        {
            Sheet before = Chain.Means.Copy();
            Findings findings = Consult(mixture!, most);
            findings.Probabilities.CopyTo(Windows.Probabilities, 0);
            Revise([findings], pace, Slots);
            Smooth();
            LastMove = Deviations.Apart(Chain.Means, before, Variances);

            // Windows that undo one another's work are slowed down.
            double pull = LastMove / pace;
            pace = pull > 0.7 * lastPull ? pace / 2 : pace;
            lastPull = pull;
            progress.Reached(1 - Math.Pow(0.8, round + 1));
        }
    }

    /// <summary>The means that some findings would give. The chain is spoilt until <see cref="Adopt"/> is called.</summary>
    public Sheet MeansUnder(Findings findings)
    {
        Slots trial = new(Windows.Steps, Slots.PerStep, 0, 0);
        Revise([findings], 1, trial);
        Chain.Retreat(trial, run);
        Chain.AdvanceMeans(trial);
        return Chain.Means.Copy();
    }

    /// <summary>Moves the probabilities and the stand-ins part of the way to the average of some findings.</summary>
    public void Adopt(Findings[] found, double share)
    {
        foreach ((int number, double[] shares) in Windows.Probabilities.Index())
        {
            for (int choice = 0; choice < shares.Length && share > 0 && !found[0].Moments[Windows.DrawAt(number).First].IsEmpty; choice++)
            {
                shares[choice] += share * (found.Average(each => each.Probabilities[number][choice]) - shares[choice]);
            }
        }

        if (share > 0)
        {
            Revise(found, share, Slots);
        }

        Smooth();
    }

    /// <summary>The stand-ins' log-likelihood, and for each block what its true mixtures add, given those of the earlier blocks.</summary>
    public double LogLikelihood(int most)
    {
        WindowMixture? mixture = Windows.Blocks == 0 ? null : Windows.NewMixture(most);
        double total = logLikelihood;
        for (int block = 0; block < Windows.Blocks; block++)
        {
            NoiseDraw[] window = Windows.Around(block, most);
            mixture!.Solve(Array.FindAll(window, draw => draw.Step / Windows.BlockSteps <= block));
            total += mixture.LogTotal;
            mixture.Solve(Array.FindAll(window, draw => draw.Step / Windows.BlockSteps < block));
            total -= mixture.LogTotal;
        }

        return total;
    }

    /// <summary>The chain has just been run with no variance in any slot, which gives the most that can be known of each.</summary>
    private void Start(NoiseDraw draw)
    {
        for (int own = 0; own < draw.Choices.Slots; own++)
        {
            int slot = draw.First + own;
            double information =
                Chain.Information(Chain.ShockAt(draw.Step + 1, Chain.MoveAt(draw.Step + 1).Standard + (slot % Slots.PerStep)));
            (double mean, double variance) = draw.Choices.Moments(own, draw.Choices.Weights);
            Slots.Caps[slot] = WidestStandIn / information;
            Slots.Means[slot] = mean;
            Slots.Variances[slot] = Math.Min(variance, WidestStart / information);
        }
    }

    private void Smooth()
    {
        logLikelihood = Chain.Retreat(Slots, run);
        Chain.AdvanceMeans(Slots);
        SlotBand? band = Slots.PerStep == 0 ? null : new(Chain, Slots);
        Sheet covariance = new(Chain.Size, Chain.Size);
        Sheet workspace = Congruence.Workspace(Chain.Size);
        Variances = new(Chain.Links, Chain.Size);
        for (int link = 0; link < Chain.Links; link++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            Chain.AdvanceCovariance(link, covariance, workspace, band);
            for (int row = 0; row < Chain.Size; row++)
            {
                Variances[link, row] = covariance[row, row];
            }

            if (!Moments.AreFinite(Variances[link]) || !Moments.AreFinite(Chain.Means[link]))
            {
                throw WeighedTerms.Overflow(Math.Max(link - 1, 0));
            }
        }
    }

    /// <summary>Every window sees the same stand-ins, which are replaced together at the end.</summary>
    private Findings Consult(WindowMixture mixture, int most)
    {
        Findings findings = new(Windows);
        for (int block = 0; block < Windows.Blocks; block++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            mixture.Solve(Windows.Around(block, most));
            foreach (int number in Windows.DrawsOf(block))
            {
                mixture.Summarise(Windows.DrawAt(number), findings);
            }
        }

        return findings;
    }

    /// <summary>Stand-ins that go part of the way from each slot's present posterior to the average of those found.</summary>
    private void Revise(Findings[] found, double pace, Slots into)
    {
        for (int number = 0; number < Windows.Probabilities.Length; number++)
        {
            NoiseDraw draw = Windows.DrawAt(number);
            for (int slot = draw.First; slot < draw.First + draw.Choices.Slots; slot++)
            {
                (into.Means[slot], into.Variances[slot]) = found[0].Moments[slot].IsEmpty
                    ? (Slots.Means[slot], Slots.Variances[slot])
                    : StandIn(slot, found, draw.Choices.Widest[slot - draw.First], pace);
            }
        }
    }

    private (double Mean, double Variance) StandIn(int slot, Findings[] found, double widest, double pace)
    {
        double variance = Slots.Variances[slot];
        SlotMoments blend = default;
        foreach (Findings each in found)
        {
            blend.Add(pace / found.Length, each.Moments[slot].Mean, each.Moments[slot].Variance, each.Moments[slot].Score);
        }

        blend.Add(
            1 - pace,
            Slots.Means[slot] + (variance * Slots.Scores[slot]),
            variance * Hypothesis.Unexplained(variance, Slots.Information(slot, slot)),
            Slots.Scores[slot]);
        return blend.StandIn(Slots.Cavity(slot), Math.Min(widest, Slots.Caps[slot]), reach: 0.25);
    }
}
