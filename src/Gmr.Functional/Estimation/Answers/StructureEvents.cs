namespace Gmr.Functional;

/// <summary>The events of a structure, which knows what each component of its noises stands for, in the series' own units.</summary>
internal sealed class StructureEvents(Structure structure, IReadOnlyList<SmoothedStep> steps, Diagnostics? diagnostics)
{
    private readonly Part? trend = structure.Parts.FirstOrDefault(part => part.IsTrend);

    public SeriesEvent[] Find()
    {
        NoiseMixture system = NoiseMixture.OfSystem(structure);
        bool isTrendAlone = structure.Parts.All(part => part.IsTrend || part.Noises.All(noise => noise.Rare is null));
        ImmutableMatrix Shifted(long step) => Frame.Reading(structure, (int)step, part => part.IsTrend || !isTrendAlone);
        ImmutableMatrix Slope(long _) => ImmutableMatrix.Of(1, structure.StateDimension, (_, column) => column == structure.OffsetOf(trend!) + 1 ? 1 : 0);
        SeriesEvent[] found =
        [
            .. Events.Jumps(steps, EventKind.Shift, system.ComponentsOf(EventKind.Shift), Shifted),
            .. Events.Jumps(steps, EventKind.Slope, system.ComponentsOf(EventKind.Slope), Slope),
            .. Events.Outliers(steps, NoiseMixture.OfObservation(structure).ComponentsOf(EventKind.Outlier)),
            .. (structure.Scale?.Changes ?? []).Where(change => change.Step > 0 && change.Step < steps.Count).Select(NoiseChanged),
        ];
        return structure.IsLogarithmic ? Array.ConvertAll(found, InOwnUnits) : found;
    }

    private SeriesEvent NoiseChanged(NoiseChange change)
    {
        double before = structure.Scale!.At(change.Step - 1);
        double ratio = change.Factor / before;
        double deviation = Math.Sqrt(structure.Noises.Where(noise => noise is { Unit: 1, Role: not NoiseRole.Slope }).Sum(noise => noise.Variance!.Value));
        (int first, int last) = diagnostics is null ? (change.Step, change.Step) : NoiseChanges.Span(diagnostics.Errors, change.Step, ratio);
        double size = deviation * (change.Factor - before);
        return new(EventKind.Noise, new(change.Step, first, last, 1), size)
        {
            Factor = ratio,
            Prominence = Math.Abs(size) * Events.Persistence(EventKind.Noise, steps.Count - change.Step),
        };
    }

    private SeriesEvent InOwnUnits(SeriesEvent found)
    {
        double size = found.Size[0];
        double level = Math.Exp((Frame.Reading(structure, found.LastIndex, part => part.IsTrend || trend is null) * steps[found.LastIndex].Mean)[0]);
        SeriesEvent own = found.Kind switch
        {
            EventKind.Shift => found with { Size = -level * double.ExpM1(-size), Factor = Math.Exp(size) },
            EventKind.Outlier => found with { Size = -Math.Exp(steps[found.Index].Observation[0]) * double.ExpM1(-size), Factor = Math.Exp(size) },
            EventKind.Slope => found with { Size = level * double.ExpM1(size), Factor = Math.Exp(size) },
            _ => found with { Size = level * size },
        };
        return own with { Prominence = Math.Abs(own.Size[0]) * Events.Persistence(own.Kind, steps.Count - own.Index) };
    }
}
