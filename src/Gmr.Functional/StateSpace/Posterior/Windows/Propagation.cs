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
            Revise(mixture!, most, pace);
            Smooth();
            LastMove = Distance(before);

            // Windows that undo one another's work are slowed down.
            double pull = LastMove / pace;
            pace = pull > 0.7 * lastPull ? pace / 2 : pace;
            lastPull = pull;
            progress.Reached(1 - Math.Pow(0.8, round + 1));
        }
    }

    /// <summary>The root mean square over the steps of the greatest difference of a coordinate from these means, in deviations.</summary>
    public double Distance(Sheet means) => Deviations.Apart(Chain.Means, means, Variances);

    /// <summary>The stand-ins' log-likelihood, and for each block what its true mixtures add, given those of the earlier blocks.</summary>
    public double LogLikelihood(int most)
    {
        WindowMixture? mixture = Windows.Blocks == 0 ? null : Windows.NewMixture(most);
        double total = logLikelihood;
        for (int block = 0; block < Windows.Blocks; block++)
        {
            Draw[] window = Windows.Around(block, most);
            mixture!.Solve(Array.FindAll(window, draw => draw.Step / Windows.BlockSteps <= block));
            total += mixture.LogTotal;
            mixture.Solve(Array.FindAll(window, draw => draw.Step / Windows.BlockSteps < block));
            total -= mixture.LogTotal;
        }

        return total;
    }

    /// <summary>The chain has just been run with no variance in any slot, which gives the most that can be known of each.</summary>
    private void Start(Draw draw)
    {
        for (int own = 0; own < draw.Choices.Slots; own++)
        {
            int slot = draw.First + own;
            double information = Chain.Information(Chain.ShockAt(draw.Step + 1, Chain.MoveAt(draw.Step + 1).Standard + (slot % Slots.PerStep)));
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
    private void Revise(WindowMixture mixture, int most, double pace)
    {
        SlotMoments[] moments = new SlotMoments[Slots.Count];
        (double Mean, double Variance)[] standIns = new (double, double)[Slots.Count];
        double[][] probabilities = Array.ConvertAll(Windows.Probabilities, shares => new double[shares.Length]);
        for (int block = 0; block < Windows.Blocks; block++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            mixture.Solve(Windows.Around(block, most));
            foreach (int number in Windows.DrawsOf(block))
            {
                Draw draw = Windows.DrawAt(number);
                mixture.Summarise(draw, probabilities[number], moments.AsSpan(draw.First));
                for (int own = 0; own < draw.Choices.Slots; own++)
                {
                    standIns[draw.First + own] = StandIn(draw.First + own, moments[draw.First + own], draw.Choices.Widest[own], pace);
                }
            }
        }

        probabilities.CopyTo(Windows.Probabilities, 0);
        for (int slot = 0; slot < Slots.Count; slot++)
        {
            (Slots.Means[slot], Slots.Variances[slot]) = standIns[slot];
        }
    }

    /// <summary>Part of the way from the slot's present posterior to the one that its window found.</summary>
    private (double Mean, double Variance) StandIn(int slot, SlotMoments found, double widest, double pace)
    {
        double variance = Slots.Variances[slot];
        SlotMoments blend = default;
        blend.Add(pace, found.Mean, found.Variance, found.Score);
        blend.Add(
            1 - pace,
            Slots.Means[slot] + (variance * Slots.Scores[slot]),
            variance * Hypothesis.Unexplained(variance, Slots.Information(slot, slot)),
            Slots.Scores[slot]);
        return blend.StandIn(Slots.Cavity(slot), Math.Min(widest, Slots.Caps[slot]), reach: 0.25);
    }
}
