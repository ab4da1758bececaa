using System.Runtime.Intrinsics;

namespace Gmr.Functional.Kernels;

/// <summary>The one door to the kernels, behind which they are compiled for one vector width.</summary>
internal abstract class Engine
{
    public static Engine Widest { get; } = WithLanes(
        Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1);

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
}

/// <inheritdoc/>
internal sealed class Engine<T> : Engine
    where T : unmanaged, ILanes<T>
{
    public override IMergeSearch? OpenSearch(PairFrame frame, Packed records, ReadOnlySpan<int> labels, RunOptions run) =>
        PairEngine<T>.Open(frame, records, labels, run);
}
