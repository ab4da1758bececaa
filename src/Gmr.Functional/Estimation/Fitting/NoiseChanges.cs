namespace Gmr.Functional;

/// <summary>
/// Finds where errors change their size: the best path through a ladder of sizes, with a price for each change (Viterbi).
/// </summary>
internal static class NoiseChanges
{
    private const int Rungs = 41;

    /// <summary>The logarithm of the ratio of neighbouring rungs.</summary>
    private const double Spacing = 0.2;

    /// <summary>An error may be taken for an event of its own size at this price, so that an event is no change of the noise.</summary>
    private const double EventCost = 4.5;

    /// <summary>In log-likelihood, for a step and a size that were both searched for.</summary>
    public static double Price(int count) => 4 + (2 * Math.Log(count));

    /// <summary>Each stretch, as its first step and the size of its errors. NaN marks a missing error.</summary>
    public static NoiseChange[] Stretches(double[] errors)
    {
        double price = Price(errors.Length);
        double[] costs = new double[Rungs];
        int[,] from = new int[errors.Length, Rungs];
        for (int step = 0; step < errors.Length; step++)
        {
            int best = Array.IndexOf(costs, costs.Min());
            double afresh = costs[best] + price;
            for (int rung = 0; rung < Rungs; rung++)
            {
                from[step, rung] = afresh < costs[rung] && !double.IsNaN(errors[step]) ? best : rung;
                costs[rung] = (from[step, rung] == rung ? costs[rung] : afresh) + Cost(errors[step], Size(rung));
            }
        }

        List<NoiseChange> stretches = [];
        for (int step = errors.Length - 1, end = errors.Length, rung = Array.IndexOf(costs, costs.Min()); step >= 0; rung =
            from[step--, rung])
        {
            if (step == 0 || from[step, rung] != rung)
            {
                stretches.Insert(0, new(step, Refined(errors[step..end], Size(rung))));
                end = step;
            }
        }

        return [.. stretches];
    }

    public static bool AreAlike(NoiseChange left, NoiseChange right) =>
        left.Step == right.Step && Math.Abs(Math.Log(left.Factor / right.Factor)) < Spacing / 2;

    /// <summary>The steps around a change that would explain the errors nearly as well.</summary>
    /// <param name="errors">In units of the noise as it was fitted, with the change.</param>
    /// <param name="step">Where the change is.</param>
    /// <param name="ratio">The size after it over the size before.</param>
    public static (int First, int Last) Span(double[] errors, int step, double ratio)
    {
        int Farthest(int direction, double size)
        {
            (double loss, int farthest) = (0, step);
            for (int at = direction < 0 ? step - 1 : step; at > 0 && at < errors.Length - 1 && loss < 2 * EventCost; at += direction)
            {
                loss += Cost(errors[at], size) - Cost(errors[at], 1);
                farthest = loss < 2 ? at + Math.Max(direction, 0) : farthest;
            }

            return farthest;
        }

        return (Farthest(-1, ratio), Farthest(1, 1 / ratio));
    }

    /// <summary>The probability of a change, against one size for the stretches on either side of it.</summary>
    /// <param name="errors">In units of the noise as it was fitted, with the changes.</param>
    /// <param name="scale">All the changes.</param>
    /// <param name="change">One of them.</param>
    public static double Probability(double[] errors, NoiseScale scale, NoiseChange change)
    {
        int first = scale.Changes!.Select(other => other.Step).LastOrDefault(step => step < change.Step);
        int end =
            scale.Changes!.Select(other => other.Step).FirstOrDefault(step => step > change.Step && step < errors.Length, errors.Length);
        double[] plain = [.. errors.Select((error, step) => error * scale.At(step))];
        static double Least(double[] stretch) => Enumerable.Range(0, Rungs).Min(rung => stretch.Sum(error => Cost(error, Size(rung))));
        double gain = Least(plain[first..end]) - Least(plain[first..change.Step]) - Least(plain[change.Step..end]);
        return 1 / (1 + Math.Exp(Price(errors.Length) - gain));
    }

    /// <summary>The root mean square of the errors that are no events, kept near the rung.</summary>
    private static double Refined(double[] errors, double size)
    {
        double square = errors.Where(error => Math.Abs(error) < 3.5 * size).DefaultIfEmpty(size).Average(error => error * error);
        return Math.Clamp(Math.Sqrt(square), size / 2, size * 2);
    }

    private static double Size(int rung) => Math.Exp(Spacing * (rung - (Rungs / 2)));

    private static double Cost(double error, double size)
    {
        double score = Math.Abs(error) / size;
        return double.IsNaN(error) ? 0 : Math.Log(size) + Math.Min(0.5 * score * score, EventCost + Math.Log(1 + score));
    }
}
