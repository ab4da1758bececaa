namespace Gmr.Functional;

/// <summary>Sizes beyond which input is refused before memory is taken for it. A later version may raise them.</summary>
public static class Limits
{
    /// <summary>The most coordinates in a state, a noise or an observation.</summary>
    public static int Dimension => 512;

    /// <summary>The most components in a mixture.</summary>
    public static int Components => 10_000_000;

    /// <summary>The most components that a filter may be asked to keep (M).</summary>
    public static int KeptComponents => 4096;

    /// <summary>The most components that may be fitted to samples or to a density.</summary>
    public static int FittedComponents => 1024;

    /// <summary>The longest seasonal period.</summary>
    public static int SeasonalPeriod => 366;

    /// <summary>The most numbers (2 GiB of them) in one mixture or in the terms of one filter step.</summary>
    internal const long Numbers = 1L << 28;

    internal static void RequireRoom(string place, long count, int dimension)
    {
        if (RoomFault(place, count, dimension) is GmrException fault)
        {
            throw fault;
        }
    }

    internal static GmrException? RoomFault(string place, long count, int dimension)
    {
        if (dimension < 1 || dimension > Dimension)
        {
            return new(place, $"the dimension is {dimension}, and must be from 1 to {Dimension}");
        }

        long most = Math.Min(Components, Numbers / Kernels.Packed.Width(dimension));
        return count > most ? new(place, $"{count} components are over the limit of {most} in dimension {dimension}") : null;
    }
}
