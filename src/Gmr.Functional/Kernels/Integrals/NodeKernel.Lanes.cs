using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gmr.Functional.Kernels;

/// <inheritdoc/>
internal sealed class NodeKernel<T> : NodeKernel
    where T : unmanaged, ILanes<T>
{
    /// <summary>Stands for the logarithm of zero, so that differences of logarithms are never NaN.</summary>
    private const double Lowest = -1e307;

    /// <summary>Components are taken this many at a time, to keep their logarithms on the stack.</summary>
    private const int Batch = 64;

    [MethodImpl(Jit.Hot)]
    public override void LogDensity(Nodes nodes, Factors mixture, Span<double> row)
    {
        Span<T> result = Lanes(row), whitened = stackalloc T[mixture.Dimension], logs = stackalloc T[Batch];
        ReadOnlySpan<T> anchors = Lanes(nodes.Anchors), offsets = Lanes(nodes.Offsets);
        Packed records = mixture.Records;
        for (int block = 0; block < result.Length; block++)
        {
            (T top, T sum) = (T.Of(Lowest), default);
            for (int start = 0; start < records.Count; start += Batch)
            {
                (int count, T before) = (Math.Min(Batch, records.Count - start), top);
                for (int index = 0; index < count; index++)
                {
                    logs[index] = Whiten(records[start + index], anchors, offsets, block, result.Length, whitened);
                    top = T.Max(top, logs[index]);
                }

                sum = start == 0 ? sum : sum * LaneMath.ExpCall(before - top);
                for (int index = 0; index < count; index++)
                {
                    sum += LaneMath.Exp(T.Max(logs[index] - top, T.Of(-100)));
                }
            }

            result[block] = top + LaneMath.Log(sum);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void KlTerms(Nodes nodes, ReadOnlySpan<double> logG, ReadOnlySpan<double> logF, Span<double> terms)
    {
        ReadOnlySpan<T> volumes = Lanes(nodes.LogVolumes), g = MemoryMarshal.Cast<double, T>(logG), f = MemoryMarshal.Cast<double, T>(logF);
        Span<T> result = Lanes(terms);
        for (int block = 0; block < result.Length; block++)
        {
            result[block] = Term(Mass(g[block] + volumes[block]), Mass(f[block] + volumes[block]), f[block] - g[block]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override double KlWithMoments(Nodes nodes, ReadOnlySpan<double> logG, Factors f, Packed moments)
    {
        (Packed records, int count, int size, int stride) = (f.Records, f.Count, f.Dimension, moments.Stride);
        ReadOnlySpan<T> anchors = Lanes(nodes.Anchors), offsets = Lanes(nodes.Offsets), volumes = Lanes(nodes.LogVolumes);
        ReadOnlySpan<T> g = MemoryMarshal.Cast<double, T>(logG);
        Span<T> sums = new T[count * stride], whitened = new T[count * size], parts = new T[count];
        T total = default;
        for (int block = 0; block < g.Length; block++)
        {
            (T top, T sum) = (T.Of(Lowest), default);
            for (int index = 0; index < count; index++)
            {
                parts[index] = Whiten(records[index], anchors, offsets, block, g.Length, whitened.Slice(index * size, size));
                top = T.Max(top, parts[index]);
            }

            foreach (ref T part in parts)
            {
                part = Mass(part - top);
                sum += part;
            }

            T logF = top + LaneMath.LogCall(sum);
            (T massG, T massF) = (MassCall(g[block] + volumes[block]), MassCall(logF + volumes[block]));
            total += Term(massG, massF, logF - g[block]);
            T excess = (massF - massG) / sum;
            for (int index = 0; index < count; index++)
            {
                AddMoments(excess * parts[index], whitened.Slice(index * size, size), sums.Slice(index * stride, stride));
            }
        }

        for (int at = 0; at < sums.Length; at++)
        {
            moments.Data[at] = T.Sum(sums[at]);
        }

        return T.Sum(total);
    }

    [MethodImpl(Jit.Hot)]
    public override double KlAfterMerge(
        Nodes nodes, double[] logG, double[] logF, double[] someShares, double[] otherShares, double[] logMerged)
    {
        ReadOnlySpan<T> volumes = Lanes(nodes.LogVolumes), g = Lanes(logG), f = Lanes(logF);
        ReadOnlySpan<T> some = Lanes(someShares), other = Lanes(otherShares), merged = Lanes(logMerged);
        T total = default;
        for (int block = 0; block < g.Length; block++)
        {
            // Where the shares underflow or overflow, the merged component alone gives the logarithm.
            T logShare = merged[block] - f[block];
            T shares = some[block] + other[block] + Mass(logShare);
            T change = T.IfLess(default, shares, T.Max(LaneMath.Log(shares), logShare), logShare);
            total += Term(Mass(g[block] + volumes[block]), Mass(f[block] + change + volumes[block]), f[block] - g[block] + change);
        }

        return T.Sum(total);
    }

    [MethodImpl(Jit.Hot)]
    public override void AddShare(double[] start, double[] logPart, double[] logWhole, double[] sum)
    {
        Span<T> first = Lanes(start), part = Lanes(logPart), whole = Lanes(logWhole), result = Lanes(sum);
        for (int block = 0; block < result.Length; block++)
        {
            result[block] = first[block] + Mass(part[block] - whole[block]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override (double Sum, double Size, double Squares) MassChange(
        Nodes nodes, double[] logFirst, double[] logSecond, double[] logMerged)
    {
        ReadOnlySpan<T> volumes = Lanes(nodes.LogVolumes), first = Lanes(logFirst), second = Lanes(logSecond), merged = Lanes(logMerged);
        T sum = default, size = default, squares = default;
        for (int block = 0; block < volumes.Length; block++)
        {
            T volume = volumes[block];
            T change = MassCall(first[block] + volume) + MassCall(second[block] + volume) - MassCall(merged[block] + volume);
            (sum, size, squares) = (sum + change, size + LaneMath.Abs(change), T.AddProduct(squares, change, change));
        }

        return (T.Sum(sum), T.Sum(size), T.Sum(squares));
    }

    [MethodImpl(Jit.Inline)]
    private static Span<T> Lanes(Span<double> row) => MemoryMarshal.Cast<double, T>(row);

    /// <summary>One component's log-density at a block of points, which are left in its whitened coordinates.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Whiten(
        ReadOnlySpan<double> record, ReadOnlySpan<T> anchors, ReadOnlySpan<T> offsets, int block, int blocks, Span<T> whitened)
    {
        T square = default;
        for (int axis = 0, at = 1 + whitened.Length; axis < whitened.Length; axis++, block += blocks)
        {
            T rest = anchors[block] - T.Of(record[1 + axis]) + offsets[block];
            for (int earlier = 0; earlier < axis; earlier++)
            {
                rest = T.SubtractProduct(rest, T.Of(record[at++]), whitened[earlier]);
            }

            whitened[axis] = rest *= T.Of(record[at++]);
            square = T.AddProduct(square, rest, rest);
        }

        return T.Max(T.SubtractProduct(T.Of(record[0]), T.Of(0.5), square), T.Of(Lowest));
    }

    [MethodImpl(Jit.Inline)]
    private static void AddMoments(T weight, ReadOnlySpan<T> whitened, Span<T> sums)
    {
        sums[0] += weight;
        for (int axis = 0, at = 1 + whitened.Length; axis < whitened.Length; axis++)
        {
            T weighted = weight * whitened[axis];
            sums[1 + axis] += weighted;
            for (int other = 0; other <= axis; other++, at++)
            {
                sums[at] = T.AddProduct(sums[at], weighted, whitened[other]);
            }
        }
    }

    /// <summary>The exponential, with zero for what is too small to multiply without a slow subnormal result.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Mass(T logarithm) => T.IfLess(logarithm, T.Of(-600), default, LaneMath.Exp(T.Max(logarithm, T.Of(-600))));

    [MethodImpl(Jit.Hot)]
    private static T MassCall(T logarithm) => Mass(logarithm);

    /// <summary>g(eᵘ − 1 − u), by its series where the difference would cancel.</summary>
    [MethodImpl(Jit.Hot)]
    private static T Term(T massG, T massF, T u)
    {
        T series = T.AddProduct(T.Of(1.0 / 5040), u, T.AddProduct(T.Of(1.0 / 40320), u, T.Of(1.0 / 362880)));
        series = T.AddProduct(T.Of(1.0 / 24), u, T.AddProduct(T.Of(1.0 / 120), u, T.AddProduct(T.Of(1.0 / 720), u, series)));
        series = T.AddProduct(T.Of(0.5), u, T.AddProduct(T.Of(1.0 / 6), u, series));
        return T.IfLess(LaneMath.Abs(u), T.Of(1.0 / 16), massG * u * u * series, T.SubtractProduct(massF - massG, massG, u));
    }
}
