using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>The Kalman prediction and update of every state component with every pair of noise components.</summary>
internal static unsafe class ForwardKernel<T>
    where T : unmanaged, ILanes<T>
{
    private const double HalfLogTwoPi = 0.5 * Moments.LogTwoPi;

    /// <summary>A noiseless reading agrees with a certain prediction if they differ by less than this share of their size.</summary>
    private const double Agreement = 1e-11;

    /// <summary>
    /// The terms, with log-weights that include the density of the observation. They run through the state's
    /// components first, then the sensors, then the shocks. Each prediction serves all the sensors.
    /// </summary>
    [MethodImpl(Hot)]
    public static Packed Advance(Packed state, Dynamics dynamics, Sensor[] sensors, ReadOnlySpan<double> observation)
    {
        (int size, int width, int count) = (state.Dimension, state.Stride, state.Count * dynamics.Shocks.Count * sensors.Length);
        Packed terms = new(count, size, GC.AllocateUninitializedArray<double>(count * width));
        using Arena arena = Arena.Rent();
        T* moved = arena.Take<T>((2 * width) + (4 * size));
        T* term = moved + width;
        T* work = term + width;
        double* readings = arena.Take<double>(sensors.Length * observation.Length);
        int[]? hits = null;
        for (int index = 0; index < sensors.Length; index++)
        {
            sensors[index].Read(observation, new(readings + (index * observation.Length), observation.Length));
            hits ??= sensors[index].IsExact ? new int[count] : null;
        }

        for (int first = 0; first < state.Count; first += T.Count)
        {
            Records<T>.Load(state, first, term);
            Records<T>.Map(dynamics.Transition, term, moved, work);
            for (int shock = 0, at = first; shock < dynamics.Shocks.Count; shock++)
            {
                for (int index = 0; index < sensors.Length; index++, at += state.Count)
                {
                    Sensor sensor = sensors[index];
                    Records<T>.Add(moved, dynamics.LogWeights[shock] + sensor.LogWeight, dynamics.Shocks[shock], term);
                    for (int row = 0; row < sensor.Variances.Length; row++)
                    {
                        T innovation = T.Of(readings[(index * observation.Length) + row]) - Records<T>.Dot(sensor.Rows[row], term + 1);
                        if (sensor.Variances[row] == 0)
                        {
                            Span<int> own = hits.AsSpan(at, Math.Min(T.Count, state.Count - first));
                            UpdateExactly(term, size, sensor.Rows[row], innovation, sensor.Magnitude(observation, row), work, own);
                            continue;
                        }

                        T noise = T.Of(sensor.Variances[row]);
                        T logScale = Records<T>.Shrink(term, size, sensor.Rows[row], noise, innovation, work, out T score);
                        term[0] += logScale - score - T.Of(HalfLogTwoPi);
                    }

                    Records<T>.Store(term, terms, at, state.Count - first);
                }
            }
        }

        return hits is null ? terms : KeepMostCertain(terms, hits);
    }

    /// <summary>
    /// A reading without noise. Where the prediction has no variance either, there is nothing to learn: the reading is
    /// impossible, or it is a hit, which has a probability where other terms have only a density.
    /// </summary>
    private static void UpdateExactly(
        T* term, int size, ReadOnlySpan<SparseMatrix.Entry> row, T innovation, double magnitude, T* work, Span<int> hits)
    {
        T* covariance = term + 1 + size;
        T* before = work + (3 * size);
        (T spread, T scale) = (default, T.Of(magnitude));
        foreach (SparseMatrix.Entry entry in row)
        {
            spread += T.Of(entry.Value * entry.Value) * covariance[Packed.At(entry.Column, entry.Column)];
            scale += LaneMath.Abs(T.Of(entry.Value) * term[1 + entry.Column]);
        }

        for (int index = 0; index < size; index++)
        {
            before[index] = covariance[Packed.At(index, index)];
        }

        Records<T>.Multiply(covariance, size, row, work);
        (T least, T variance) = (T.Of(Triangles.RankTolerance) * spread, Records<T>.Dot(row, work));
        T noise = T.IfLess(least, variance, default, T.Max(spread, T.Of(double.Epsilon)));
        T logScale = Records<T>.Shrink(term, size, row, noise, T.IfLess(least, variance, innovation, default), work, out T score);
        T ifCertain = T.IfLess(T.Of(Agreement) * scale, LaneMath.Abs(innovation), T.Of(double.NegativeInfinity), default);
        term[0] += T.IfLess(least, variance, logScale - score - T.Of(HalfLogTwoPi), ifCertain);
        for (int lane = 0; lane < hits.Length; lane++)
        {
            hits[lane] += (int)(T.AtMost(variance, least) >> lane) & 1;
        }

        // What the reading has settled is left as rounding, which must not pass for variance at the next one.
        for (int index = 0; index < size; index++)
        {
            T kept = T.IfLess(T.Of(Triangles.Rounding) * before[index], covariance[Packed.At(index, index)], T.Of(1), default);
            for (int other = 0; other < size; other++)
            {
                covariance[Packed.At(index, other)] *= kept;
            }
        }
    }

    private static Packed KeepMostCertain(Packed terms, int[] hits)
    {
        int most = 0;
        for (int index = 0; index < terms.Count; index++)
        {
            most = terms.Weight(index) > double.NegativeInfinity ? Math.Max(most, hits[index]) : most;
        }

        for (int index = 0; index < terms.Count; index++)
        {
            terms.Weight(index) = hits[index] == most ? terms.Weight(index) : double.NegativeInfinity;
        }

        return terms;
    }
}
