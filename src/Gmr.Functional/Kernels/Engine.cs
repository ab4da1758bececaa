using System.Runtime.Intrinsics;

namespace Gmr.Functional.Kernels;

/// <summary>The one door to the kernels, behind which they are compiled for one vector width.</summary>
internal abstract class Engine
{
    /// <summary>Each width is named under its own test, so that a native build leaves the others out.</summary>
    public static Engine Widest { get; } =
        Vector512.IsHardwareAccelerated ? new Engine<Lanes512>()
        : Vector256.IsHardwareAccelerated ? new Engine<Lanes256>()
        : Vector128.IsHardwareAccelerated ? new Engine<Lanes128>()
        : new Engine<Lanes64>();

    /// <summary>Any width runs on any processor, in software if need be.</summary>
    public static Engine WithLanes(int lanes) => lanes switch
    {
        8 => new Engine<Lanes512>(),
        4 => new Engine<Lanes256>(),
        2 => new Engine<Lanes128>(),
        _ => new Engine<Lanes64>(),
    };

    /// <inheritdoc cref="PairEngine{T}.Open"/>
    public abstract IMergeSearch? OpenSearch(PairFrame frame, Packed records, ReadOnlySpan<int> labels, RunOptions run);

    /// <inheritdoc cref="ForwardKernel{T}.Advance"/>
    public abstract Packed Advance(Packed state, Dynamics dynamics, Sensor[] sensors, ReadOnlySpan<double> observation);

    /// <inheritdoc cref="BackwardKernel{T}.Retreat"/>
    public abstract Packed Retreat(Packed terms, Packed evidence, Dynamics dynamics, ReadOnlySpan<double> drift);

    /// <inheritdoc cref="BackwardKernel{T}.Convert"/>
    public abstract Packed Convert(Packed records, SparseMatrix map, bool toDensities);

    /// <inheritdoc cref="ProductKernel{T}.Multiply"/>
    public abstract Packed Multiply(Packed forward, Packed backward, ReadOnlySpan<double> centre, bool collapse);

    /// <inheritdoc cref="WeightKernel{T}.Normalise"/>
    public abstract double Normalise(Packed records, Span<double> shares);

    /// <inheritdoc cref="WeightKernel{T}.TakeLogarithms"/>
    public abstract void TakeLogarithms(Packed records);
}

/// <inheritdoc/>
internal sealed class Engine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    public override IMergeSearch? OpenSearch(PairFrame frame, Packed records, ReadOnlySpan<int> labels, RunOptions run) =>
        PairEngine<T>.Open(frame, records, labels, run);

    public override Packed Advance(Packed state, Dynamics dynamics, Sensor[] sensors, ReadOnlySpan<double> observation) =>
        ForwardKernel<T>.Advance(state, dynamics, sensors, observation);

    public override Packed Retreat(Packed terms, Packed evidence, Dynamics dynamics, ReadOnlySpan<double> drift) =>
        BackwardKernel<T>.Retreat(terms, evidence, dynamics, drift);

    public override Packed Convert(Packed records, SparseMatrix map, bool toDensities) =>
        BackwardKernel<T>.Convert(records, map, toDensities);

    public override Packed Multiply(Packed forward, Packed backward, ReadOnlySpan<double> centre, bool collapse) =>
        ProductKernel<T>.Multiply(forward, backward, centre, collapse);

    public override double Normalise(Packed records, Span<double> shares) =>
        WeightKernel<T>.Normalise(records, shares);

    public override void TakeLogarithms(Packed records) =>
        WeightKernel<T>.TakeLogarithms(records);
}
