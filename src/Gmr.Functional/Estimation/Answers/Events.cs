using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Shifts and outliers, from the smoothed probabilities of the noise components.</summary>
public static class Events
{
    /// <summary>How many observed steps on either side can share in one shift, and in one change of slope.</summary>
    private const int ShiftReach = 5, SlopeReach = 15;

    /// <summary>How many steps count towards an event's prominence.</summary>
    private const int Lasting = 9;

    /// <summary>
    /// Each event whose probability reaches one half, once, in order of time. An event is a step at which a noise left
    /// its usual component, the one with at least three quarters of the weight; a noise with no such component has no events.
    /// </summary>
    public static IReadOnlyList<SeriesEvent> Find(SmoothedSeries smoothed)
    {
        if (smoothed.Steps.Count == 0)
        {
            return new ValueList<SeriesEvent>([]);
        }

        StateSpaceModel model = smoothed.Steps[0].Model;
        return InOrder([
            .. Jumps(smoothed.Steps, EventKind.Shift, RareShocks(model), model.Observation.At)
                .Select(found => InCounts(found, smoothed.Steps)),
            .. Outliers(smoothed.Steps, RareErrors(model)),
        ]);
    }

    /// <summary>The kinds of event that <see cref="Find"/> looks for under a model.</summary>
    public static IReadOnlyList<EventKind> Sought(StateSpaceModel model) => new ValueList<EventKind>(
    [
        .. RareShocks(model).Take(1).Select(_ => EventKind.Shift),
        .. RareErrors(model).Take(1).Select(_ => EventKind.Outlier),
    ]);

    /// <summary>The index of a noise's usual component, or null if it has none or has no other.</summary>
    public static int? UsualComponent(Mixture noise)
    {
        int usual = Array.FindIndex(noise.Weights.ToArray(), weight => weight is >= 0.75 and < 1);
        return usual >= 0 ? usual : null;
    }

    internal static IReadOnlyList<SeriesEvent> InOrder(SeriesEvent[] events) =>
        new ValueList<SeriesEvent>([.. events.OrderBy(found => found.Index)]);

    /// <summary>The steps at which the observation noise took one of these components.</summary>
    internal static IEnumerable<SeriesEvent> Outliers(IReadOnlyList<SmoothedStep> steps, int[] components)
    {
        for (int index = 0; index < steps.Count && components.Length > 0; index++)
        {
            (SmoothedStep step, StateSpaceModel model) = (steps[index], steps[index].Model);
            double chance = components.Sum(component => step.ObservationNoiseProbabilities[component]);
            if (chance >= 0.5 && IsObserved(step))
            {
                Mixture state = step.GivenObservationNoise(components.MaxBy(component => step.ObservationNoiseProbabilities[component]));
                ImmutableVector usualError = model.ObservationNoise[Heaviest(model.ObservationNoise)].Mean;
                ImmutableVector expected = model.Signal(state, step.Index).Mean + usualError;
                double[] size = [.. step.Observation.Select((value, row) => double.IsNaN(value) ? 0 : value - expected[row])];
                EventSpan span = new(index, index, index, Math.Min(chance, 1));
                yield return Sized(EventKind.Outlier, span, model.Steps.Wrapped(size), steps.Count);
            }
        }
    }

    /// <summary>
    /// The spans in which the system noise took one of these components, with what it did to these combinations of the state.
    /// </summary>
    internal static IEnumerable<SeriesEvent> Jumps(
        IReadOnlyList<SmoothedStep> steps, EventKind kind, int[] components, Func<long, ImmutableMatrix> rows)
    {
        Mixture noise = steps[0].Model.SystemNoise;
        double[] chances = [.. steps.Select(step => components.Sum(component => step.SystemNoiseProbabilities[component]))];
        double rate = components.Sum(component => noise.Weights[component]);
        ImmutableVector Moved(EventSpan span) => Enumerable.Range(span.First, span.Last - span.First + 1)
            .Select(index => Jump(steps, index, rows(steps[index].Index))).Aggregate((sum, jump) => sum + jump);

        List<EventSpan> spans = [];
        foreach (EventSpan span in EventSpan.Among(
            chances, rate, kind == EventKind.Slope ? SlopeReach : ShiftReach, index => IsObserved(steps[index]))
            .Where(span => span.Probability >= 0.5).OrderBy(span => span.Peak))
        {
            // A move that takes a few steps is one event.
            if (spans is [.., EventSpan before] && span.First - before.Last == 1 && Moved(before).Dot(Moved(span)) > 0)
            {
                int peak = Moved(before).Norm() >= Moved(span).Norm() ? before.Peak : span.Peak;
                spans[^1] = new(peak, before.First, span.Last, Math.Max(before.Probability, span.Probability));
            }
            else
            {
                spans.Add(span);
            }
        }

        return spans.Select(span => Sized(kind, span, Moved(span), steps.Count))
            .Where(found => !IsOrdinary(found, steps[found.Index], rows(steps[found.Index].Index)));
    }

    /// <summary>The root of the sum of squares of an effect that is one at its first step, and lasts or grows as its kind does.</summary>
    internal static double Persistence(EventKind kind, int stepsLeft) => kind switch
    {
        EventKind.Outlier => 1,
        EventKind.Slope => Math.Sqrt(Enumerable.Range(0, Math.Min(Lasting, stepsLeft)).Sum(step => step * step)),
        _ => Math.Sqrt(Math.Min(Lasting, stepsLeft)),
    };

    private static SeriesEvent Sized(EventKind kind, EventSpan span, ImmutableVector size, int steps) =>
        new(kind, span, size) { Prominence = size.Norm() * Persistence(kind, steps - span.Peak) };

    /// <summary>Under a family, a shift of the signal as one of the mean count, in which outliers are measured too.</summary>
    private static SeriesEvent InCounts(SeriesEvent shift, IReadOnlyList<SmoothedStep> steps)
    {
        SmoothedStep step = steps[shift.LastIndex];
        if (step.Model.Family is not Family family)
        {
            return shift;
        }

        double after = step.Model.Observation.At(step.Index).Row(0).Dot(step.Mean) + step.Model.ObservationOffset.At(step.Index)[0, 0];
        double size = family.MeanAt(after) - family.MeanAt(after - shift.Size[0]);
        return shift with { Size = size, Prominence = Math.Abs(size) * Persistence(shift.Kind, steps.Count - shift.Index) };
    }

    private static int[] RareErrors(StateSpaceModel model) =>
        Unusual(model, model.ObservationNoise, regime => regime.ObservationNoise == model.ObservationNoise);

    private static int[] RareShocks(StateSpaceModel model) => Unusual(model, model.SystemNoise, regime =>
        regime.SystemNoise == model.SystemNoise && regime.NoiseGain == model.NoiseGain && regime.StateOffset == model.StateOffset
        && regime.Transition == model.Transition && regime.Motion == model.Motion && regime.Rates == model.Rates);

    /// <summary>Where regimes differ in a noise or in their sensors, it has no events of its own.</summary>
    private static int[] Unusual(StateSpaceModel model, Mixture noise, Func<StateSpaceModel, bool> isAlike)
    {
        int? usual = Forecasting.HasOneSensor(model) && model.Branches.All(isAlike) ? UsualComponent(noise) : null;
        return usual is null ? [] : [.. Enumerable.Range(0, noise.Count).Where(index => index != usual)];
    }

    private static int Heaviest(Mixture noise) => Enumerable.Range(0, noise.Count).MaxBy(index => noise.Weights[index]);

    private static bool IsObserved(SmoothedStep step) => !step.Observation.All(double.IsNaN);

    private static Dynamics DynamicsOf(SmoothedStep step) =>
        step.Model.IsPlain ? step.Model.Steps.DynamicsAt(step.Index) : step.Forward.Dynamics;

    /// <summary>
    /// When a reduction has lost the true path, an event can be credited with a move that the usual noise makes all the time.
    /// </summary>
    private static bool IsOrdinary(SeriesEvent found, SmoothedStep step, ImmutableMatrix rows)
    {
        Packed moves = Moments.Map(DynamicsOf(step).Shocks.Pick([Heaviest(step.Model.SystemNoise)]), rows, default);
        return Enumerable.Range(0, found.Size.Count)
            .All(row => found.Size[row] * found.Size[row] < moves.Covariance(0)[Packed.At(row, row)]);
    }

    /// <summary>T(xₙ − Fxₙ₋₁ − c − Gv̄) in expectation: what the noise added beyond its usual mean. A sensor takes T's place.</summary>
    private static ImmutableVector Jump(IReadOnlyList<SmoothedStep> steps, int index, ImmutableMatrix rows)
    {
        (SmoothedStep step, StateSpaceModel model) = (steps[index], steps[index].Model);
        ImmutableVector before = index > 0 ? steps[index - 1].Mean
            : step.Index > 0 ? step.Forward.Before.Mixture.Mean
            : model.Initial.Mean;
        Dynamics dynamics = DynamicsOf(step);
        ImmutableVector usualShock = ImmutableVector.Create(dynamics.Shocks.Mean(Heaviest(model.SystemNoise)));
        if (model is { Motion: null, Sensor: null })
        {
            return rows * (step.Mean - (dynamics.Matrix * before) - usualShock);
        }

        StepTime at = step.Forward.At;
        ImmutableVector expected = (dynamics.Matrix * (model.Motion?.Apply(before, at) ?? before)) + usualShock;
        StateFunction sensor = model.Sensor ?? model.Observation;
        return model.Steps.Wrapped((sensor.Apply(step.Mean, at) - sensor.Apply(expected, at)).ToArray());
    }
}
