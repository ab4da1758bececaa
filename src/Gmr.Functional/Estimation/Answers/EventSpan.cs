namespace Gmr.Functional;

/// <summary>The steps that share in one event, and the sum of their probabilities.</summary>
internal readonly record struct EventSpan(int Peak, int First, int Last, double Probability)
{
    /// <summary>Steps with less than this share of the peak's probability do not widen a span.</summary>
    private const double Faint = 1.0 / 30;

    /// <summary>How many steps away a probability stops counting towards a date.</summary>
    private const int Blur = 4;

    /// <summary>
    /// Each peak, the highest first, takes in the steps around it that are well above the model's own rate, short of a second
    /// whole event. Spans do not overlap.
    /// </summary>
    /// <param name="chances">For each step, the probability of an event.</param>
    /// <param name="rate">That before the series was seen.</param>
    /// <param name="reach">How many observed steps on either side can share. Missing ones do not count, as an event may lie anywhere in a gap.</param>
    /// <param name="isObserved">Whether a step is.</param>
    public static IEnumerable<EventSpan> Among(double[] chances, double rate, int reach, Func<int, bool> isObserved)
    {
        bool[] taken = new bool[chances.Length];
        IEnumerable<int> Near(int peak, int direction)
        {
            for (int step = peak + direction, observed = 0; (uint)step < chances.Length && observed < reach && !taken[step]; step += direction)
            {
                yield return step;
                observed += isObserved(step) ? 1 : 0;
            }
        }

        foreach (int peak in Enumerable.Range(0, chances.Length).Where(step => chances[step] > 2 * rate).OrderByDescending(step => chances[step]))
        {
            if (taken[peak])
            {
                continue;
            }

            EventSpan span = new(peak, peak, peak, chances[peak]);
            double least = Math.Max(2 * rate, Faint * chances[peak]);
            foreach (int other in Near(peak, -1).Concat(Near(peak, 1)).Where(step => chances[step] > least).OrderByDescending(step => chances[step]))
            {
                (int first, int last) = (Math.Min(span.First, other), Math.Max(span.Last, other));
                double sum = chances[first..(last + 1)].Sum();
                span = span.Probability < 0.99 && sum < 1.3 ? new(peak, first, last, sum) : span;
            }

            taken.AsSpan(span.First..(span.Last + 1)).Fill(true);
            yield return span with { Peak = chances[peak] > 0.5 ? peak : Centre(chances, span), Probability = Math.Min(span.Probability, 1) };
        }
    }

    /// <summary>Where no one step is likely, the step with the most probability near it is the safer date.</summary>
    private static int Centre(double[] chances, EventSpan span)
    {
        IEnumerable<int> steps = Enumerable.Range(span.First, span.Last - span.First + 1);
        return steps.MaxBy(step => steps.Sum(other => chances[other] * Math.Max(0, Blur - Math.Abs(other - step))));
    }
}
