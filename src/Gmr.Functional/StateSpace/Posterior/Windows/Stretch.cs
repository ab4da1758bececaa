namespace Gmr.Functional;

/// <summary>
/// As many steps as one <see cref="EventChain"/> can take: those that it answers for, with a margin on either side. Beyond the margins
/// the stand-ins serve, so a series of one stretch is sampled exactly.
/// </summary>
/// <param name="Own">The draws that it answers for.</param>
/// <param name="All">Those with the margins'.</param>
internal sealed record Stretch(Range Own, Range All)
{
    /// <summary>Setting a chain up costs the cube of its slots.</summary>
    private const int MostSlots = 320;

    /// <summary>So many events double the cost of a sweep.</summary>
    private const double SomeEvents = 20;

    /// <summary>A margin is this share of a stretch.</summary>
    private const int Margins = 5;

    /// <summary>The sweeps in which a chain leaves its start, and those between two histories.</summary>
    private const int Settling = 16, Thinning = 4;

    public static Stretch[] Of(Windows windows)
    {
        if (windows.Blocks == 0)
        {
            return [];
        }

        int most = Math.Max(Margins, MostSlots / windows.Slots.PerStep);
        int margin = windows.Steps <= most ? 0 : most / Margins;
        int length = most - (2 * margin);
        return
        [
            .. Enumerable.Range(0, (windows.Steps + length - 1) / length).Select(index => index * length).Select(first =>
                new Stretch(windows.DrawsBetween(first, first + length), windows.DrawsBetween(first - margin, first + length + margin))),
        ];
    }

    /// <summary>The component of every draw in so many histories. Each stretch is drawn given what the earlier ones took.</summary>
    public static int[][] DrawHistories(Propagation propagation, int count, Random random, RunOptions run)
    {
        int[][] histories = [.. Enumerable.Range(0, count).Select(_ => new int[propagation.Windows.Probabilities.Length])];
        ChainReplay replay = new(propagation.Chain, propagation.Windows.Slots);
        foreach (Stretch stretch in Of(propagation.Windows))
        {
            EventChain chain = stretch.Open(propagation.Windows, replay, random);
            (int first, int own) = (stretch.All.Start.Value, stretch.Own.Start.Value);
            foreach (int[] history in histories)
            {
                run.Cancellation.ThrowIfCancellationRequested();
                chain.Fix(history.AsSpan(first..own));
                chain.Wander(Thinning, own - first, random);
                chain.Choices.CopyTo(history, first);
            }
        }

        return histories;
    }

    /// <summary>The variance of the number of its events if they were independent, which is a quarter for one even chance.</summary>
    public double Doubt(Windows windows) => windows.Probabilities[Own].Sum(shares => shares.Max() * (1 - shares.Max()));

    /// <summary>What a sweep costs over a quiet one. Each change goes through all the events, so it grows as their square.</summary>
    public double Dearness(Windows windows)
    {
        double events =
            windows.Probabilities[All].Select((shares, draw) => 1 - shares[windows.DrawAt(All.Start.Value + draw).Choices.Usual]).Sum();
        return 1 + (events * events / (SomeEvents * SomeEvents));
    }

    public EventChain Open(Windows windows, ChainReplay replay, Random random)
    {
        int first = windows.DrawAt(All.Start.Value).Step;
        Slots near = replay.Stretch(first, windows.DrawAt(All.End.Value - 1).Step + 1 - first);
        Hypothesis table = new(near.Count);
        table.Clear(near.Count);
        near.Fill(table, [.. Enumerable.Range(0, near.Count)]);
        EventChain chain = new(windows, All, table, Rivalry.Among(windows, All, FilterOptions.Default.MaxComponents));
        chain.Wander(Settling, 0, random);
        return chain;
    }
}
