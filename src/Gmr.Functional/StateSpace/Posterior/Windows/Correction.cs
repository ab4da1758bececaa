using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Checks the windows against a sampler. Their error does not fall with more terms where small events lie close together, and a
/// sampler's falls with its sweeps. So two halves of its sweeps give its own error, and the answer moves towards it as far as their
/// difference from the windows exceeds that. Its seed is fixed.
/// </summary>
internal sealed class Correction(Propagation propagation, Stretch[] stretches, int most)
{
    /// <summary>For each term that a window keeps, the most sweeps of a stretch with much doubt, and of the whole series.</summary>
    private const int SweepsOfOne = 128, SweepsOfAll = 256;

    /// <summary>This share of them is run first, and tells how many are needed.</summary>
    private const double Pilot = 0.1;

    /// <summary>All the sweeps of so many steps cost too little to be worth saving.</summary>
    private const double CheapSteps = 100;

    /// <summary>The sampler's error is to be this share of its gap from the windows, within two bounds.</summary>
    private const double ShareOfGap = 0.25;

    /// <summary>Those bounds, in deviations, times the number of terms.</summary>
    private const double Finest = 0.08, Roughest = 0.3;

    /// <summary>The fewest sweeps in a half.</summary>
    private const int Fewest = 32;

    /// <summary>So many chains stay open after the pilot. Each holds about a megabyte.</summary>
    private const int KeptChains = 8;

    /// <summary>
    /// Below this <see cref="Stretch.Doubt"/>, hardly two draws are in doubt together, which is all that windows can mistake.
    /// </summary>
    private const double Slight = 0.1;

    private readonly Sheet windowed = propagation.Chain.Means.Copy();
    private readonly Dictionary<int, EventChain> kept = [];
    private readonly Random random = new(1);

    /// <summary>Corrects the stand-ins and the probabilities, and returns the error that is left, in deviations.</summary>
    public static double Apply(Propagation propagation, int most, RunOptions run)
    {
        Windows windows = propagation.Windows;
        Stretch[] doubtful = Array.FindAll(Stretch.Of(windows), stretch => stretch.Doubt(windows) > Slight);
        double error = doubtful.Length == 0 ? propagation.LastMove : new Correction(propagation, doubtful, most).Run(run);
        run.Reached(1);
        return error;
    }

    private double Run(RunOptions run)
    {
        double least = Math.Clamp(CheapSteps / propagation.Windows.Steps, 3 * Pilot, 1);
        (Findings[] halves, double noise, double gap) = least < 1 ? Sample(Pilot, run.Part(0, Pilot)) : Sample(1, run);
        double wanted = Math.Clamp(ShareOfGap * gap, Finest / most, Roughest / most);

        // Two halves can agree by luck, so a gap that matters is always sampled again.
        if (least < 1 && gap > 2 * Finest / most)
        {
            Restore();
            (halves, noise, gap) = Sample(Math.Clamp(Pilot * Math.Pow(noise / wanted, 2), least, 1), run.Part(Pilot, 1));
        }

        if (!double.IsFinite(gap))
        {
            // Events so wide and so many that the sampler has run out of digits. The windows stand, unchecked.
            Restore();
            return Math.Max(propagation.LastMove, 1);
        }

        // The gap's square is the sum of those of the two errors, and each answer is weighed by the other's.
        // Two halves tell the sampler's only roughly, so it counts double.
        propagation.Adopt(halves, gap > 0 ? Math.Max(0, 1 - (2 * noise * noise / (gap * gap))) : 0);
        return Math.Min(gap, noise);
    }

    private void Restore() => propagation.Adopt([], 0);

    /// <summary>The findings of a share of the sweeps, their own error, and their gap from the windows. The chain is spoilt.</summary>
    private (Findings[] Halves, double Noise, double Gap) Sample(double share, RunOptions run)
    {
        Findings[] halves = Sweep(share, run);
        Sheet[] sampled = Array.ConvertAll(halves, propagation.MeansUnder);
        double noise = Deviations.Apart(sampled[0], sampled[1], propagation.Variances) / 2;
        Lines.Set(sampled[0].All, 0.5, sampled[0].All);
        Lines.Add(sampled[0].All, 0.5, sampled[1].All);
        double gap = Deviations.Apart(sampled[0], windowed, propagation.Variances);
        windowed.All.CopyTo(propagation.Chain.Means.All);
        return (halves, noise, gap);
    }

    private Findings[] Sweep(double share, RunOptions run)
    {
        Windows windows = propagation.Windows;
        double[] wanted = Array.ConvertAll(stretches, stretch => most * SweepsOfOne * Math.Min(1, stretch.Doubt(windows)));
        double granted = share * Math.Min(1, most * SweepsOfAll / wanted.Sum());
        Findings[] halves = [new(windows), new(windows)];
        ChainReplay replay = new(propagation.Chain, windows.Slots);
        foreach ((int index, Stretch stretch) in stretches.Index())
        {
            EventChain chain = kept.GetValueOrDefault(index) ?? stretch.Open(windows, replay, random);
            if (index < KeptChains)
            {
                kept[index] = chain;
            }

            int half = Math.Max(Fewest, (int)(granted * wanted[index] / stretch.Dearness(windows) / 2));
            for (int sweep = 0; sweep < 2 * half; sweep++)
            {
                run.Cancellation.ThrowIfCancellationRequested();
                chain.Sweep(0, random, halves[sweep / half], stretch.Own, 1.0 / half);
            }

            run.Reached((index + 1.0) / (stretches.Length + 1));
        }

        return halves;
    }
}
