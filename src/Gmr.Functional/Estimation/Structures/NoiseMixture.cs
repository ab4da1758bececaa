using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The noise of a structure whose numbers are given. The usual components come first, and then one for each rare kind.
/// At most one source is rare at a step, and then on every axis.
/// </summary>
/// <param name="Mixture">The noise.</param>
/// <param name="Kinds">For each component, the event that it stands for, or null.</param>
internal sealed record NoiseMixture(Mixture Mixture, EventKind?[] Kinds)
{
    public static NoiseMixture OfSystem(Structure structure)
    {
        Interval? interval = structure.Clock?.Interval(0);
        return Of(
            [.. structure.Blocks.SelectMany(part => part.Drives(interval).Select(drive => (part.Noises[drive.Noise], drive.Carries)))]);
    }

    public static NoiseMixture OfObservation(Structure structure) =>
        Of([.. Enumerable.Repeat((structure.Observation, Carried.Both), structure.Axes)]);

    public int[] ComponentsOf(EventKind kind) => [.. Enumerable.Range(0, Kinds.Length).Where(component => Kinds[component] == kind)];

    private static NoiseMixture Of((Noise Noise, Carried Carries)[] columns)
    {
        Noise[] sources = [.. columns.Select(column => column.Noise).DistinctBy(noise => noise.Name)];
        (Noise Source, Rare Rare)[] rares = [.. sources.SelectMany(noise => noise.Rares.Select(rare => (noise, rare)))];
        Noise? shaped = Array.Find(sources, noise => noise.Shape is not null || noise.Second is not null);
        Packed shape = shaped?.AnyShape!.Packed ?? new(1, 1, [1, 0, 1]);
        double usual = 1 - rares.Sum(each => each.Rare.Probability!.Value);
        Packed components = new(shape.Count + rares.Length, columns.Length);
        for (int index = 0; index < components.Count; index++)
        {
            (Noise? source, Rare? rare) = index < shape.Count ? default : rares[index - shape.Count];
            components.Weight(index) = rare?.Probability ?? usual * shape.Weight(index);
            for (int axis = 0; axis < columns.Length; axis++)
            {
                (Noise noise, Carried carries) = columns[axis];
                double variance = carries == Carried.Events ? 0 : noise.Variance!.Value;
                if (noise.Name == source?.Name && carries != Carried.Usual)
                {
                    variance = rare!.Variance!.Value;
                    components.Mean(index)[axis] = rare.Mean ?? 0;
                }
                else if (noise.Name == shaped?.Name && rare is null)
                {
                    components.Mean(index)[axis] = Math.Sqrt(variance) * shape.Mean(index)[0];
                    variance *= shape.Covariance(index)[0];
                }

                components.Covariance(index)[Packed.At(axis, axis)] = variance;
            }
        }

        return new(new(components), [.. new EventKind?[shape.Count], .. rares.Select(each => each.Rare.Kind)]);
    }
}
