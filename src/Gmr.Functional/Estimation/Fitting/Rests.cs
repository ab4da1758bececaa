using MathNet.Numerics;

namespace Gmr.Functional;

/// <summary>
/// When a series lies exactly on a bound. In some slots of a period that may be ordinary, as at night or on a closed day, and each
/// such slot has a chance of its own. Anywhere else it is an event: a run that rarely starts, and goes on as earlier ones did.
/// </summary>
internal sealed class Rests
{
    private const int LongestPeriod = 400;

    /// <summary>In a period of several slots, one is ordinary if it rests at least so often.</summary>
    private const double Often = 0.25;

    /// <summary>Both shapes of the beta prior on a slot's chance. One of several slots is likely to rest always or never.</summary>
    private const double ShapeOfOne = 0.5, ShapeOfSeveral = 0.1;

    /// <summary>True at the bound, false off it, and null where nothing was observed.</summary>
    private readonly bool?[] states;

    private readonly Reading[] readings;
    private readonly Reading best;

    public Rests(double[] values, double bound)
    {
        Bound = bound;
        states = Array.ConvertAll(values, value => double.IsNaN(value) ? (bool?)null : value == bound);
        int longest = states.Contains(true) ? Math.Clamp(states.Length / 2, 1, LongestPeriod) : 0;
        readings = [Read([null], 0.7), .. Enumerable.Range(1, longest).Select(Read)];
        best = readings.MaxBy(reading => reading.LogEvidence)!;
        LogLikelihood = longest == 0 ? 0 : best.LogEvidence + Math.Log(readings.Sum(Odds));
    }

    public double Bound { get; }

    /// <summary>Of which steps rest. It is zero if none does, so that a bound which is never reached costs nothing.</summary>
    public double LogLikelihood { get; }

    /// <summary>The chance of an ordinary rest in each slot of the period; empty if there is none.</summary>
    public IReadOnlyList<double> Chances =>
        new ValueList<double>(best.Chances is [null] ? [] : Array.ConvertAll(best.Chances, chance => chance ?? 0));

    /// <summary>The law of a value that rests with this chance, and otherwise has the law given.</summary>
    public static Mixture Mixed(Mixture law, double bound, double chance) =>
        chance >= 1 ? Mixture.Normal(bound, 0) : chance > 0 ? ((1 - chance) * law) + (chance * Mixture.Normal(bound, 0)) : law;

    /// <summary>The chance of a rest at each step after the series. A run that is going on ends as earlier ones did.</summary>
    public IEnumerable<double> Ahead()
    {
        bool? last = states.Where((_, step) => best.ChanceAt(step) is null).LastOrDefault(state => state is not null);
        double running = last == true ? 1 : 0;
        for (long step = states.Length; ; step++)
        {
            running *= best.ChanceAt(step) is null ? best.Continuing : 1;
            yield return running + ((1 - running) * (best.ChanceAt(step) ?? 0));
        }
    }

    /// <summary>The runs that are not ordinary, each with the probability of that, and whether it has ended.</summary>
    public IEnumerable<(int First, int Last, double Probability, bool HasEnded)> Runs()
    {
        int[] steps = [.. Enumerable.Range(0, states.Length).Where(step => states[step] is not null && best.ChanceAt(step) is null)];
        for (int first = 0, end = 0; first < steps.Length; first = end)
        {
            while (end < steps.Length && states[steps[end]] == states[steps[first]])
            {
                end++;
            }

            if (states[steps[first]] == true)
            {
                double rare = readings.Where(reading => reading.ChanceAt(steps[first]) is null).Sum(Odds);
                yield return (steps[first], steps[end - 1], rare / readings.Sum(Odds), end < steps.Length);
            }
        }
    }

    /// <summary>Of a sequence with so many successes and failures, under a beta prior.</summary>
    private static double LogMarginal(int successes, int failures, double first, double second) =>
        SpecialFunctions.BetaLn(first + successes, second + failures) - SpecialFunctions.BetaLn(first, second);

    private double Odds(Reading reading) => Math.Exp(reading.LogEvidence - best.LogEvidence);

    private Reading Read(int period)
    {
        (int[] rests, int[] seen) = (new int[period], new int[period]);
        for (int step = 0; step < states.Length; step++)
        {
            rests[step % period] += states[step] == true ? 1 : 0;
            seen[step % period] += states[step] is null ? 0 : 1;
        }

        double shape = period == 1 ? ShapeOfOne : ShapeOfSeveral;
        int[] ordinary = [.. Enumerable.Range(0, period).Where(slot => period == 1 || rests[slot] >= Math.Max(2, Often * seen[slot]))];
        double?[] chances = new double?[period];
        double logEvidence = period == 1 ? 0 : -SpecialFunctions.BinomialLn(period, ordinary.Length) - Math.Log(period + 1);
        foreach (int slot in ordinary)
        {
            chances[slot] = (rests[slot] + shape) / (seen[slot] + (2 * shape));
            logEvidence += LogMarginal(rests[slot], seen[slot] - rests[slot], shape, shape);
        }

        // The periods' prior chances fall as 1 / p(p + 1), and sum to what the reading without ordinary rests leaves.
        Reading reading = Read(chances, 0.3 / (period * (period + 1.0)));
        return reading with { LogEvidence = reading.LogEvidence + logEvidence };
    }

    /// <summary>Counts the starts and ends of runs in the slots that have no chance of their own.</summary>
    private Reading Read(double?[] chances, double prior)
    {
        int[,] moves = new int[2, 2];
        for (int step = 0, before = 0; step < states.Length; step++)
        {
            if (chances[step % chances.Length] is null && states[step] is bool rests)
            {
                moves[before, before = rests ? 1 : 0]++;
            }
        }

        double starts = LogMarginal(moves[0, 1], moves[0, 0], Priors.Events, Priors.QuietSteps(EventKind.Episode));
        double ends = LogMarginal(moves[1, 1], moves[1, 0], 1, 1);
        return new(chances, (moves[1, 1] + 1.0) / (moves[1, 1] + moves[1, 0] + 2), Math.Log(prior) + starts + ends);
    }

    /// <summary>One account of the rests.</summary>
    /// <param name="Chances">For each slot of a period, the chance of an ordinary rest, or null if it has none.</param>
    /// <param name="Continuing">The chance that a run goes on for another step.</param>
    /// <param name="LogEvidence">With its prior.</param>
    private sealed record Reading(double?[] Chances, double Continuing, double LogEvidence)
    {
        public double? ChanceAt(long step) => Chances[step % Chances.Length];
    }
}
