namespace Gmr.Functional;

/// <summary>The matrices of a linear model, without its mixtures.</summary>
internal sealed record Frame(
    Stepwise Transition, Stepwise Gain, Stepwise Observation, Stepwise StateOffset, Stepwise ObservationOffset, Stepwise? ObservationGain)
{
    public static Frame Of(StateSpaceModel model) =>
        new(model.Transition, model.NoiseGain, model.Observation, model.StateOffset, model.ObservationOffset, model.ObservationNoiseGain);

    /// <summary>The block-diagonal matrices of a structure whose coefficients are given. What varies is given for so many steps.</summary>
    public static Frame Of(Structure structure, int steps)
    {
        Part[] blocks = structure.Blocks;
        Stepwise ByStep(bool varies, Func<int, (Interval? Interval, double Scale)> key, Func<Interval?, double, ImmutableMatrix> make)
        {
            // Steps that are alike share one matrix, which spares memory and lets each scan prepare it once.
            Dictionary<(Interval?, double), ImmutableMatrix> made = [];
            ImmutableMatrix At(int step)
            {
                (Interval? Interval, double Scale) at = key(step);
                return made.TryGetValue(at, out ImmutableMatrix? known) ? known : made[at] = make(at.Interval, at.Scale);
            }

            return varies ? Stepwise.PerStep(Enumerable.Range(0, steps).Select(At)) : At(0);
        }

        Clock? clock = structure.Clock;
        NoiseScale? scale = structure.Scale is { Varies: true } ? structure.Scale : null;
        bool hasRegressors = structure.Parts.Any(part => part is RegressorPart);
        return new(
            ByStep(clock is not null, step => (clock?.Interval(step), 1), (interval, _) => Diagonal(blocks, part => part.Transition(interval))),
            ByStep(
                clock is not null || scale is not null,
                step => (clock?.Interval(step), scale?.At(step) ?? 1),
                (interval, factor) => Diagonal(blocks, part => Columns(part, interval)) * factor),
            hasRegressors ? Stepwise.PerStep(Enumerable.Range(0, steps).Select(step => Reading(structure, step, _ => true))) : Reading(structure, 0, _ => true),
            new double[structure.StateDimension],
            new double[structure.Axes],
            scale is null ? null : ByStep(true, step => (null, scale.At(step)), (_, factor) => ImmutableMatrix.Identity(structure.Axes) * factor));
    }

    /// <summary>The matrix that adds up the chosen parts on each axis.</summary>
    public static ImmutableMatrix Reading(Structure structure, int step, Func<Part, bool> chosen)
    {
        double[] entries = new double[structure.Axes * structure.StateDimension];
        for (int axis = 0, column = 0; axis < structure.Axes; axis++)
        {
            foreach (Part part in structure.Parts)
            {
                for (int coordinate = 0, size = part.Size; coordinate < size; coordinate++, column++)
                {
                    entries[(axis * structure.StateDimension) + column] = chosen(part) ? part.Reading(coordinate, step) : 0;
                }
            }
        }

        return new(structure.Axes, structure.StateDimension, entries);
    }

    public static ImmutableMatrix Diagonal(Part[] blocks, Func<Part, ImmutableMatrix> block)
    {
        ImmutableMatrix[] matrices = Array.ConvertAll(blocks, block.Invoke);
        (int height, int width) = (matrices.Sum(matrix => matrix.RowCount), matrices.Sum(matrix => matrix.ColumnCount));
        double[] entries = new double[height * width];
        (int top, int left) = (0, 0);
        foreach (ImmutableMatrix matrix in matrices)
        {
            for (int row = 0; row < matrix.RowCount; row++)
            {
                matrix.RowSpan(row).CopyTo(entries.AsSpan(((top + row) * width) + left));
            }

            (top, left) = (top + matrix.RowCount, left + matrix.ColumnCount);
        }

        return new(height, width, entries);
    }

    public StateSpaceModel ToModel(Mixture system, Mixture sensor, Mixture initial)
    {
        StateSpaceModel model = StateSpaceModel.Create(Transition, Observation, system, sensor, initial, Gain, StateOffset, ObservationOffset);
        return ObservationGain is null ? model : model.WithObservationNoiseGain(ObservationGain);
    }

    private static ImmutableMatrix Columns(Part part, Interval? interval)
    {
        Drive[] drives = [.. part.Drives(interval)];
        return ImmutableMatrix.Of(part.Size, drives.Length, (row, column) => drives[column].Direction[row]);
    }
}
