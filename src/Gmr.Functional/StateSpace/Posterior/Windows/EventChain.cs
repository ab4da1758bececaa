using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// A Markov chain over the components that a stretch's draws took, with the states and the events' sizes integrated out. It judges
/// each draw given the rest. It also offers whole runs of draws from the windows' probabilities, which lets an event change its date,
/// and the windows' rival explanations, between which single changes would seldom find a way.
/// </summary>
internal sealed class EventChain
{
    /// <summary>The runs that are offered are of so many draws, and of four times as many, and so on, up to the longest.</summary>
    private const int ShortestRun = 4, LongestRun = 64;

    /// <summary>An offer that changes more slots than this would hardly ever be taken.</summary>
    private const int MostChanged = 8;

    /// <summary>The share of the offers that ignores the windows, so that what they ruled out can still come.</summary>
    private const double Openness = 0.1;

    private readonly NoiseDraw[] draws;
    private readonly int firstNumber;
    private readonly double[][] offers;
    private readonly bool[] opensUsual;
    private readonly Rivalry[] rivalries;
    private readonly DrawJudge judge;
    private readonly Ledger ledger;
    private readonly Hypothesis before, after;
    private readonly int room;
    private readonly List<(int Draw, int Choice)> offer = [];
    private readonly List<int> members = [];

    /// <param name="windows">Their probabilities are where it starts, and what it offers.</param>
    /// <param name="numbers">The stretch's draws.</param>
    /// <param name="table">Its slots under their stand-ins, which is used up.</param>
    /// <param name="rivalries">Among those draws.</param>
    public EventChain(Windows windows, Range numbers, Hypothesis table, Rivalry[] rivalries)
    {
        this.rivalries = rivalries;
        firstNumber = numbers.Start.Value;
        double[][] probabilities = windows.Probabilities[numbers];
        draws = [.. probabilities.Select((_, draw) => windows.DrawAt(firstNumber + draw))];
        offers = [.. Enumerable.Zip(probabilities, draws, Opened)];
        Choices = Array.ConvertAll(probabilities, shares => Array.IndexOf(shares, shares.Max()));
        opensUsual = [.. draws.Select((draw, index) => Choices[index] == draw.Choices.Usual)];
        judge = windows.NewJudge();
        room = MostChanged + (2 * windows.Slots.PerStep);
        (before, after) = (new(room), new(room));
        for (int draw = 0; draw < draws.Length; draw++)
        {
            Open(table, draw);
        }

        ledger = new(table, draws.Sum(draw => draw.Choices.Slots));
        Rebuild();
    }

    /// <summary>The component of each draw.</summary>
    public int[] Choices { get; }

    /// <summary>Gives the first draws these components.</summary>
    public void Fix(ReadOnlySpan<int> given)
    {
        given.CopyTo(Choices);
        Rebuild();
    }

    /// <summary>Moves all but the first draws so many times.</summary>
    public void Wander(int sweeps, int firstFree, Random random)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            Sweep(firstFree, random);
        }
    }

    /// <summary>Moves all but the first draws, and adds what it finds of those in a range to the findings, if any.</summary>
    [MethodImpl(Hot)]
    public void Sweep(int firstFree, Random random, Findings? findings = null, Range own = default, double weight = 0)
    {
        for (int run = ShortestRun; run <= LongestRun; run *= 4)
        {
            for (int first = firstFree - random.Next(run); first < draws.Length; first += run)
            {
                Offer(Math.Max(first, firstFree), Math.Min(first + run, draws.Length), random);
            }
        }

        foreach (Rivalry rivalry in rivalries)
        {
            // Always to try an even exchange would only go back and forth.
            if (rivalry.Differences[0].Number - firstNumber >= firstFree && random.NextDouble() < 0.5)
            {
                Offer(rivalry, random);
            }
        }

        for (int draw = firstFree; draw < draws.Length; draw++)
        {
            Compare(draw);
            int number = firstNumber + draw;
            if (findings is not null && number >= own.Start.Value && number < own.End.Value)
            {
                judge.Tally(weight, draws[draw], findings);
            }

            int choice = Sampler.Pick(judge.Shares.AsSpan(0, draws[draw].Choices.Count), random);
            if (choice != Choices[draw])
            {
                Choices[draw] = choice;
                Take(judge.Alternatives[choice]);
            }
        }

        // Changes that have been undone still cost time.
        if (ledger.Length > (2 * Enumerable.Range(0, draws.Length).Count(IsEntered)) + MostChanged)
        {
            Rebuild();
        }
    }

    private static double[] Opened(double[] found, NoiseDraw draw) =>
        [.. Enumerable.Zip(found, draw.Choices.Weights, (share, weight) => ((1 - Openness) * share) + (Openness * weight))];

    private int Place(int draw) => draws[draw].First - draws[0].First;

    private bool IsEntered(int draw) => !opensUsual[draw] || Choices[draw] != draws[draw].Choices.Usual;

    /// <summary>An event opens as a known size, which the ledger then only has to widen. Narrowing is what costs digits.</summary>
    private void Open(Hypothesis table, int draw)
    {
        if (opensUsual[draw])
        {
            judge.Choose(table, draws[draw], Choices[draw], Place(draw));
            return;
        }

        for (int slot = Place(draw); slot < Place(draw) + draws[draw].Choices.Slots; slot++)
        {
            table.Exchange(slot, table.PosteriorMean(slot), 0, double.PositiveInfinity);
        }
    }

    private void Rebuild()
    {
        ledger.Reopen();
        for (int draw = 0; draw < draws.Length; draw++)
        {
            if (IsEntered(draw))
            {
                Compare(draw);
                Enter(judge.Alternatives[Choices[draw]]);
            }
        }
    }

    private void Include(int draw)
    {
        for (int slot = 0; slot < draws[draw].Choices.Slots; slot++)
        {
            members.Add(Place(draw) + slot);
        }
    }

    private void Compare(int draw)
    {
        members.Clear();
        Include(draw);
        ledger.Extract(CollectionsMarshal.AsSpan(members), before);
        judge.Compare(before, draws[draw], 0);
    }

    private void Take(Hypothesis changed)
    {
        Enter(changed);
        if (ledger.IsStrained)
        {
            Rebuild();
        }
    }

    private void Enter(Hypothesis changed)
    {
        for (int index = 0; index < members.Count; index++)
        {
            ledger.Exchange(members[index], changed.Means[index], changed.Variances[index]);
        }
    }

    /// <summary>A Metropolis step whose proposal draws a run afresh.</summary>
    [MethodImpl(Hot)]
    private void Offer(int first, int end, Random random)
    {
        offer.Clear();
        double odds = 1;
        for (int draw = first; draw < end; draw++)
        {
            int choice = Sampler.Pick(offers[draw], random);
            if (choice != Choices[draw])
            {
                offer.Add((draw, choice));
                odds *= offers[draw][Choices[draw]] / offers[draw][choice];
            }
        }

        Consider(odds, random);
    }

    /// <summary>One that puts either explanation in place of the other.</summary>
    [MethodImpl(Hot)]
    private void Offer(Rivalry rivalry, Random random)
    {
        offer.Clear();
        bool holdsOne = Choices[rivalry.Differences[0].Number - firstNumber] == rivalry.Differences[0].One;
        for (int index = 0; index < rivalry.Differences.Count; index++)
        {
            (int number, int one, int other) = rivalry.Differences[index];
            if (Choices[number - firstNumber] != (holdsOne ? one : other))
            {
                return;
            }

            offer.Add((number - firstNumber, holdsOne ? other : one));
        }

        Consider(1, random);
    }

    /// <summary>Takes or leaves the offer, whose reverse would be made so many times as often.</summary>
    [MethodImpl(Hot)]
    private void Consider(double odds, Random random)
    {
        members.Clear();
        foreach ((int draw, _) in offer)
        {
            Include(draw);
        }

        // A change of one draw alone is judged in its turn.
        if (offer.Count < 2 || members.Count > room)
        {
            return;
        }

        ledger.Extract(CollectionsMarshal.AsSpan(members), before);
        after.CopyFrom(before);
        int place = 0;
        foreach ((int draw, int choice) in offer)
        {
            judge.Choose(before, draws[draw], Choices[draw], place);
            judge.Choose(after, draws[draw], choice, place);
            place += draws[draw].Choices.Slots;
        }

        if (random.NextDouble() < odds * Math.Exp(after.LogWeight - before.LogWeight))
        {
            offer.ForEach(each => Choices[each.Draw] = each.Choice);
            Take(after);
        }
    }
}
