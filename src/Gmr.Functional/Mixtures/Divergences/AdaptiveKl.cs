using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using MathNet.Numerics.Integration;

namespace Gmr.Functional;

/// <summary>
/// KL(g ‖ f) by Gauss–Kronrod quadrature, axis within axis. Panels are halved where the two rules disagree,
/// which finds the creases that ln f has between distant components.
/// </summary>
internal sealed class AdaptiveKl
{
    private const int Points = 15;
    private const double Span = 4;
    private const int MostHalvings = 30;

    /// <summary>An inner axis has this many times more panels to share the error.</summary>
    private const double InnerPanels = 30;

    private static readonly (double Place, double Weight, double Disagreement)[] Rule = ReadRule();

    private readonly Slices slices;
    private readonly Factors lineG, lineF;
    private readonly Nodes nodes = new(Points, 1);
    private readonly double[] logG, logF;
    private readonly int lastAxis;
    private long panelsLeft;

    private AdaptiveKl(Factors g, Factors f, long panels)
    {
        slices = new(g.Concat(f), g.Dimension < 3 ? 11 : 8.5, Span);
        (lineG, lineF) = (new(new(g.Count, 1)), new(new(f.Count, 1)));
        (logG, logF, lastAxis, panelsLeft) = (new double[nodes.Count], new double[nodes.Count], g.Dimension - 1, panels);
    }

    /// <summary>
    /// Null if it would take more panels than given. The tolerance is the most by which the 7-point rule may differ on a panel;
    /// the 15-point one is far closer.
    /// </summary>
    public static double? Integrate(Factors g, Factors f, double tolerance, long panels)
    {
        AdaptiveKl integral = new(g, f, panels);
        double value = integral.OverAxis(0, 0, tolerance);
        return integral.panelsLeft >= 0 ? value : null;
    }

    /// <summary>On [0, 1]. MathNet lists the half from the centre outwards, where every other point is Gauss's.</summary>
    private static (double, double, double)[] ReadRule()
    {
        GaussKronrodRule rule = new(Points);
        return [.. Enumerable.Range(-(Points / 2), Points).Select(signed =>
        {
            int at = Math.Abs(signed);
            double weight = rule.KronrodWeights[at];
            double disagreement = at % 2 == 0 ? 1 - (rule.GaussWeights[at / 2] / weight) : 1;
            return ((1 + (Math.Sign(signed) * rule.KronrodAbscissas[at])) / 2, weight / 2, disagreement);
        })];
    }

    private double OverAxis(int axis, double logVolume, double tolerance)
    {
        (double sum, int anchor) = (0, -1);
        foreach (Panel panel in slices.Panels(axis))
        {
            if (axis == lastAxis && panel.Anchor != anchor)
            {
                slices.ReadLine(anchor = panel.Anchor, 0, lineG);
                slices.ReadLine(anchor, lineG.Count, lineF);
            }

            sum += OverPanel(axis, panel, logVolume, tolerance, MostHalvings);
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    private double OverPanel(int axis, Panel panel, double logVolume, double tolerance, int halvings)
    {
        if (--panelsLeft < 0)
        {
            return 0;
        }

        Span<double> terms = stackalloc double[nodes.Count];
        double logPanel = logVolume + Math.Log(panel.Width);
        for (int point = 0; point < Points; point++)
        {
            double position = panel.Left + (Rule[point].Place * panel.Width);
            if (axis == lastAxis)
            {
                (nodes.Offsets[point], nodes.LogVolumes[point]) = (position, logPanel);
            }
            else
            {
                slices.Fix(axis, panel.Anchor, position);
                terms[point] = OverAxis(axis + 1, logPanel, tolerance / InnerPanels / Rule[point].Weight);
            }
        }

        if (axis == lastAxis)
        {
            NodeKernel.Widest.LogDensity(nodes, lineG, logG);
            NodeKernel.Widest.LogDensity(nodes, lineF, logF);
            NodeKernel.Widest.KlTerms(nodes, logG, logF, terms);
        }

        (double sum, double error) = (0, 0);
        for (int point = 0; point < Points; point++)
        {
            double term = Rule[point].Weight * terms[point];
            (sum, error) = (sum + term, error + (term * Rule[point].Disagreement));
        }

        double middle = panel.Left + (panel.Width / 2);
        return Math.Abs(error) > tolerance && halvings > 0
            ? OverPanel(axis, panel with { Right = middle }, logVolume, tolerance, halvings - 1)
                + OverPanel(axis, panel with { Left = middle }, logVolume, tolerance, halvings - 1)
            : sum;
    }
}
