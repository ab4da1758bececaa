using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Shifts and outliers, from the smoothed probabilities of the noise components.</summary>
public static class Events
{
    /// <summary>How many observed steps on either side can share in one shift.</summary>
    private const int Reach = 5;

    /// <summary>
    /// Each event whose probability reaches one half, once, in order of time. An event is a step at which a noise left
    /// its usual component, the one with at least three quarters of the weight; a noise with no such component has no events.
    /// </summary>
    public static IReadOnlyList<SeriesEvent> Find(SmoothedSeries smoothed) => Find(smoothed, threshold: 0.5);

    /// <summary>The index of a noise's usual component, or null if it has none or has no other.</summary>
    public static int? UsualComponent(Mixture noise) => Array.FindIndex(noise.Weights.ToArray(), weight => weight is >= 0.75 and < 1) is int index and >= 0 ? index : null;

    internal static IReadOnlyList<SeriesEvent> Find(SmoothedSeries smoothed, double threshold) => new ValueList<SeriesEvent>(smoothed.Steps.Count == 0 ? []
        : [.. Shifts(smoothed.Steps, threshold).Concat(Outliers(smoothed.Steps, threshold)).OrderBy(found => found.Index)]);

    private static IEnumerable<SeriesEvent> Outliers(IReadOnlyList<SmoothedStep> steps, double threshold)
    {
        StateSpaceModel model = steps[0].Model;
        if (UsualComponent(model.ObservationNoise) is not int usual || !EventSizes.HasOutliers(model))
        {
            yield break;
        }

        for (int index = 0; index < steps.Count; index++)
        {
            (SmoothedStep step, ImmutableVector shares) = (steps[index], steps[index].ObservationNoiseProbabilities);
            if (1 - shares[usual] >= threshold && !step.Observation.All(double.IsNaN))
            {
                int likeliest = Enumerable.Range(0, shares.Count).Where(component => component != usual).MaxBy(component => shares[component]);
                ImmutableVector expected = model.Signal(step.GivenObservationNoise(likeliest), index).Mean;
                double[] size = [.. step.Observation.Select((value, row) => double.IsNaN(value) ? 0 : value - expected[row] - model.ObservationNoise[usual].Mean[row])];
                yield return new(EventKind.Outlier, index, index, index, 1 - shares[usual], EventSizes.Wrapped(model, size));
            }
        }
    }

    /// <summary>Each peak, the highest first, takes in the neighbours that are well above the model's own rate, short of a second whole shift.</summary>
    private static IEnumerable<SeriesEvent> Shifts(IReadOnlyList<SmoothedStep> steps, double threshold)
    {
        Mixture noise = steps[0].Model.SystemNoise;
        if (UsualComponent(noise) is not int usual || !EventSizes.HasShifts(steps[0].Model))
        {
            yield break;
        }

        double[] chances = [.. steps.Select(step => 1 - step.SystemNoiseProbabilities[usual])];
        double notable = 2 * (1 - noise.Weights[usual]);
        bool[] taken = new bool[chances.Length];
        foreach (int peak in Enumerable.Range(0, chances.Length).Where(index => chances[index] > notable).OrderByDescending(index => chances[index]).Where(index => !taken[index]))
        {
            List<int> members = [peak];
            double sum = chances[peak];
            foreach (int other in Near(steps, peak, -1).Concat(Near(steps, peak, 1)).OrderByDescending(index => chances[index]))
            {
                if (!taken[other] && chances[other] > Math.Max(notable, chances[peak] / 30) && sum < 0.99 && (chances[other] < 0.5 || sum + chances[other] < 1.3))
                {
                    members.Add(other);
                    sum += chances[other];
                }
            }

            members.ForEach(member => taken[member] = true);
            if (sum >= threshold)
            {
                double[][] jumps = [.. members.Select(member => Jump(steps, member, usual))];
                double[] size = [.. jumps[0].Select((_, row) => jumps.Sum(jump => jump[row]) / Math.Min(sum, 1))];
                if (!IsOrdinary(size, steps[peak], usual))
                {
                    yield return new(EventKind.Shift, peak, members.Min(), members.Max(), Math.Min(sum, 1), size);
                }
            }
        }
    }

    /// <summary>When a reduction has lost the true path, a shift can be credited with a move that the usual noise makes all the time.</summary>
    private static bool IsOrdinary(double[] size, SmoothedStep step, int usual)
    {
        Packed moves = Moments.Map(step.Forward.Dynamics.Shocks, step.Model.Observation.At(step.Index), default);
        return Enumerable.Range(0, size.Length).All(row => size[row] * size[row] < moves.Covariance(usual)[Packed.At(row, row)]);
    }

    /// <summary>Missing steps do not count towards the reach, since a shift may lie anywhere in a gap.</summary>
    private static IEnumerable<int> Near(IReadOnlyList<SmoothedStep> steps, int peak, int direction)
    {
        for (int index = peak + direction, observed = 0; index >= 0 && index < steps.Count && observed < Reach; index += direction)
        {
            yield return index;
            observed += steps[index].Observation.All(double.IsNaN) ? 0 : 1;
        }
    }

    /// <summary>H(xₙ − Fxₙ₋₁ − c − Gv̄) in expectation: what the noise added to the observation beyond its usual mean.</summary>
    private static double[] Jump(IReadOnlyList<SmoothedStep> steps, int index, int usual)
    {
        (Dynamics dynamics, StateSpaceModel model) = (steps[index].Forward.Dynamics, steps[index].Model);
        ImmutableVector before = index == 0 ? model.Initial.Mean : steps[index - 1].Mean;
        if (!model.IsPlain)
        {
            return EventSizes.Jump(steps[index], before, usual);
        }

        double[] moved = [.. steps[index].Mean.Select((value, row) => value - dynamics.Transition.Dot(row, before.AsSpan()) - dynamics.Shocks.Mean(usual)[row])];
        return [.. Enumerable.Range(0, model.ObservationDimension).Select(row => Moments.Dot(model.Observation.At(index).RowSpan(row), moved))];
    }
}
