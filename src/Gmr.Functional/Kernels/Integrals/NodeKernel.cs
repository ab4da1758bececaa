using System.Runtime.Intrinsics;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Sums over the points of a rule, with lanes running across points. A row has one number for each point.
/// The KL integrand is g(eᵘ − 1 − u) with u = ln f − ln g: no term is negative, so a small sum keeps its digits.
/// </summary>
internal abstract class NodeKernel
{
    public static NodeKernel Widest { get; } =
        Vector512.IsHardwareAccelerated ? new NodeKernel<Lanes512>()
        : Vector256.IsHardwareAccelerated ? new NodeKernel<Lanes256>()
        : Vector128.IsHardwareAccelerated ? new NodeKernel<Lanes128>()
        : new NodeKernel<Lanes64>();

    public double[] LogDensity(Nodes nodes, Factors mixture)
    {
        double[] row = new double[nodes.Count];
        LogDensity(nodes, mixture, row);
        return row;
    }

    public abstract void LogDensity(Nodes nodes, Factors mixture, Span<double> row);

    /// <summary>The terms of KL(g ‖ f), point by point.</summary>
    public abstract void KlTerms(Nodes nodes, ReadOnlySpan<double> logG, ReadOnlySpan<double> logF, Span<double> terms);

    /// <summary>
    /// KL(g ‖ f). Each record of <paramref name="moments"/> gets the sums of 1, z and zz' over f − g, weighted by that
    /// component's share of f, with z the point in the component's whitened coordinates. They give the gradient.
    /// </summary>
    public abstract double KlWithMoments(Nodes nodes, ReadOnlySpan<double> logG, Factors f, Packed moments);

    /// <summary>KL(g ‖ f × (<paramref name="someShares"/> + <paramref name="otherShares"/>) + one more component).</summary>
    public abstract double KlAfterMerge(
        Nodes nodes, double[] logG, double[] logF, double[] someShares, double[] otherShares, double[] logMerged);

    /// <summary>sum = start + exp(logPart − logWhole).</summary>
    public abstract void AddShare(double[] start, double[] logPart, double[] logWhole, double[] sum);

    /// <summary>The sums of Δ, |Δ| and Δ² over the points, where Δ is the mass of a pair less that of its merge.</summary>
    public abstract (double Sum, double Size, double Squares) MassChange(
        Nodes nodes, double[] logFirst, double[] logSecond, double[] logMerged);
}
