namespace Gmr.Functional;

/// <summary>The time between two steps, in its own unit and in usual gaps.</summary>
internal readonly record struct Interval(double Time, double Steps);

/// <summary>The uneven times of a structure's steps.</summary>
/// <param name="Times">One for each step, never falling.</param>
/// <param name="Step">The usual gap, which variances and slopes are given for.</param>
internal sealed record Clock(ImmutableVector Times, double Step)
{
    public const string StepName = "step length";

    /// <exception cref="GmrException">A time is not finite, or they run backwards or never move.</exception>
    public static Clock Of(ImmutableVector times)
    {
        Validation.RequireFinite("times", times.AsSpan());
        double[] gaps = [.. times.Skip(1).Select((time, index) => time - times[index])];
        int backwards = Array.FindIndex(gaps, gap => gap < 0);
        if (backwards >= 0)
        {
            throw new GmrException($"step {backwards + 2}", "its time is earlier than that of the step before");
        }

        double[] moves = Array.FindAll(gaps, gap => gap > 0);
        return moves.Length > 0 ? new(times, Robust.Median(moves)) : throw new GmrException("times", "need at least two that differ");
    }

    /// <summary>What leads into a step. Before the first time and beyond the last, it is the usual gap.</summary>
    public Interval Interval(int step)
    {
        double time = step > 0 && step < Times.Count ? Times[step] - Times[step - 1] : Step;
        return new(time, time / Step);
    }
}
