namespace Gmr.Functional;

/// <summary>The block-diagonal matrices of a structure whose numbers are all given.</summary>
internal static class StructureMatrices
{
    public static StateSpaceModel Model(Structure structure, Mixture initial)
    {
        Part[] blocks = Blocks(structure);
        return StateSpaceModel.Create(
            BlockDiagonal(blocks, part => part.Size, part => part.Size, (part, row, column) => part.Transition(row, column)),
            Reading(structure, _ => true),
            MixtureOf([.. blocks.SelectMany(part => part.Noises)]),
            MixtureOf([.. Enumerable.Repeat(structure.Observation, structure.Axes)]),
            initial,
            BlockDiagonal(blocks, part => part.Size, part => part.Noises.Length, (part, row, noise) => part.Gain(row, noise)));
    }

    /// <summary>The parts on every axis, in the order of the state.</summary>
    public static Part[] Blocks(Structure structure) => [.. Enumerable.Repeat(structure.Parts, structure.Axes).SelectMany(parts => parts)];

    /// <summary>The matrix that adds up the chosen parts on each axis.</summary>
    public static ImmutableMatrix Reading(Structure structure, Func<Part, bool> chosen)
    {
        bool[] read = [.. structure.Parts.SelectMany(part => Enumerable.Range(0, part.Size).Select(row => row == 0 && chosen(part)))];
        return ImmutableMatrix.Of(structure.Axes, structure.StateDimension, (axis, column) => column / read.Length == axis && read[column % read.Length] ? 1 : 0);
    }

    public static ImmutableMatrix BlockDiagonal(Part[] blocks, Func<Part, int> height, Func<Part, int> width, Func<Part, int, int, double> entry)
    {
        double[,] matrix = new double[blocks.Sum(height), blocks.Sum(width)];
        (int top, int left) = (0, 0);
        foreach (Part part in blocks)
        {
            for (int at = 0, columns = width(part); at < height(part) * columns; at++)
            {
                matrix[top + (at / columns), left + (at % columns)] = entry(part, at / columns, at % columns);
            }

            (top, left) = (top + height(part), left + width(part));
        }

        return matrix;
    }

    /// <summary>At most one source is rare at a step, and then on every axis.</summary>
    private static Mixture MixtureOf(Noise[] sources)
    {
        Component With(double weight, Noise? rare, double rareVariance) => Component.Create(
            weight, new double[sources.Length], ImmutableMatrix.Diagonal([.. sources.Select(noise => noise == rare ? rareVariance : noise.Variance!.Value)]));
        Component[] rare =
        [
            .. sources.Where(noise => noise.Rare is not null).Distinct().Select(noise => With(noise.RareProbability!.Value, noise, noise.RareVariance!.Value)),
            .. sources.Where(noise => noise.Wild is not null).Distinct().Select(noise => With(noise.Wild!.Value.Probability, noise, noise.Wild.Value.Variance)),
        ];
        return Mixture.Create([With(1 - rare.Sum(part => part.Weight), null, 0), .. rare]);
    }
}
