namespace Gmr.Functional;

/// <summary>The posterior of one slot, gathered over weighted hypotheses.</summary>
internal struct SlotMoments
{
    private double weight;

    public readonly bool IsEmpty => weight == 0;

    public double Mean { get; private set; }

    public double Variance { get; private set; }

    public double Score { get; private set; }

    public void Add(double share, double mean, double variance, double score)
    {
        if (!(share > 0))
        {
            return;
        }

        weight += share;
        double part = share / weight;
        double distance = mean - Mean;
        Variance = ((1 - part) * (Variance + (part * distance * distance))) + (part * variance);
        Mean += part * distance;
        Score += part * (score - Score);
    }

    public void Add(double share, Hypothesis hypothesis, int slot) =>
        Add(share, hypothesis.PosteriorMean(slot), hypothesis.PosteriorVariance(slot), hypothesis.Scores[slot]);

    /// <summary>
    /// The Gaussian that would give the slot this posterior, where the series says <paramref name="cavity"/> of it.
    /// A posterior wider than any Gaussian could give gets the widest, and keeps its mean.
    /// </summary>
    /// <param name="cavity">A precision.</param>
    /// <param name="widest">The most that its variance may be.</param>
    /// <param name="reach">The square of the most deviations by which its mean may lie on the far side of zero.</param>
    public readonly (double Mean, double Variance) StandIn(double cavity, double widest, double reach)
    {
        // A wide Gaussian keeps the mean only from far off, and would then reward any rival event for letting the slot go there.
        double pull = Math.Max(0, Mean * Score);
        double nearEnough = (pull + (reach / 2) + Math.Sqrt(reach * ((reach / 4) + pull))) / (Score * Score);
        widest = Math.Min(widest, nearEnough);
        double left = 1 - (cavity * Variance);
        double variance = Variance < left * widest ? Variance / left : widest;
        return (Mean - (variance * Score), variance);
    }
}
