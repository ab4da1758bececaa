using Gmr.Functional.Kernels;
using MathNet.Numerics.Integration;

namespace Gmr.Functional;

/// <summary>Fixed Gauss–Legendre points over a mixture, for callers that integrate many functions on the same ones.</summary>
internal static class GridRule
{
    public const int MostDimensions = 3;

    // Points are cheap on a line, and squared or cubed above it.
    private static readonly Fineness Line = new(new(0, 1, 16), Reach: 10, Span: 3);
    private static readonly Fineness Space = new(new(0, 1, 10), Reach: 6.5, Span: 4);

    /// <summary>Null above three dimensions, or if it would take more than <paramref name="mostPoints"/>.</summary>
    public static Nodes? Over(Factors components, int mostPoints)
    {
        int size = components.Dimension;
        if (size > MostDimensions)
        {
            return null;
        }

        (GaussLegendreRule rule, double reach, double span) = size == 1 ? Line : Space;
        Slices slices = new(components, reach, span);
        (double Anchor, double Offset)[] point = new (double, double)[size];
        List<(double Anchor, double Offset)> coordinates = [];
        List<double> logVolumes = [];
        Walk(0, 0);
        if (logVolumes.Count > mostPoints)
        {
            return null;
        }

        Nodes nodes = new(logVolumes.Count, size);
        logVolumes.CopyTo(nodes.LogVolumes);
        for (int at = 0; at < coordinates.Count; at++)
        {
            nodes.Place(at / size, at % size, coordinates[at].Anchor, coordinates[at].Offset);
        }

        return nodes;

        void Walk(int axis, double logVolume)
        {
            foreach (Panel panel in slices.Panels(axis))
            {
                (double mean, double shift) = slices.Origin(axis, panel.Anchor);
                for (int index = 0; index < rule.Order && logVolumes.Count <= mostPoints; index++)
                {
                    double position = panel.Left + (rule.GetAbscissa(index) * panel.Width);
                    double logCell = logVolume + Math.Log(rule.GetWeight(index) * panel.Width);
                    point[axis] = (mean, shift + position);
                    if (axis == size - 1)
                    {
                        coordinates.AddRange(point);
                        logVolumes.Add(logCell);
                    }
                    else
                    {
                        slices.Fix(axis, panel.Anchor, position);
                        Walk(axis + 1, logCell);
                    }
                }
            }
        }
    }

    private sealed record Fineness(GaussLegendreRule Rule, double Reach, double Span);
}
