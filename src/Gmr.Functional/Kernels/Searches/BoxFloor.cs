using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// A floor of the prices of one component with all those in a box. It lowers the floors of a pair until they are monotone in
/// how far apart the two are; the mathematics page derives it.
/// </summary>
/// <param name="criterion">The formula.</param>
/// <param name="dimension">That of the components.</param>
/// <param name="distance">x: at most δ² over the greater variance, along some axis.</param>
/// <param name="gap">y: at most the difference of the variances over the greater, along some axis.</param>
[method: MethodImpl(Inline)]
internal readonly struct BoxFloor<T>(PairCriterion criterion, int dimension, T distance, T gap)
    where T : unmanaged, ILanes<T>
{
    /// <summary>What rounding may take from a price: a share of itself, and in a logarithm a share of the pair's weight.</summary>
    private const double Rounding = 1e-12;

    /// <summary>The distance is held to where its fourth power is a double.</summary>
    private readonly T distance = T.Min(distance, T.Of(1e60));

    /// <summary>The floor for a component of one weight, and the box's components on one side of that weight.</summary>
    /// <param name="own">The component's weight.</param>
    /// <param name="lightest">The least of the box's weights on that side.</param>
    /// <param name="heaviest">The greatest.</param>
    /// <param name="limit">A floor above this is high enough.</param>
    [MethodImpl(Inline)]
    public T Of(T own, T lightest, T heaviest, T limit)
    {
        T weight = own + lightest;
        T reciprocal = T.Of(1) / weight;
        T harmonic = own * lightest * reciprocal;
        T floor;
        if (criterion == PairCriterion.Salmond)
        {
            floor = harmonic * distance;
        }
        else if (criterion == PairCriterion.Kitagawa)
        {
            floor = own * lightest * (T.Of(2 * dimension) + T.Max(distance + distance, gap * gap));
        }
        else
        {
            // pq, at either end of the weights.
            T light = harmonic * reciprocal, heavy = own * heaviest / ((own + heaviest) * (own + heaviest));
            T least = T.Min(light, heavy), most = T.Max(light, heavy);
            floor = Near(harmonic, least, most);
            if ((T.AtMost(floor, limit) & T.AtMost(T.Of(1), least * distance)) != 0)
            {
                floor = T.Max(Far(criterion, weight, least * distance, most), floor);
            }
        }

        return T.Max(floor * T.Of(1 - Rounding), default);
    }

    /// <summary>From the least w, the least pqx and the most pq. It grows without end, as the near floor does not.</summary>
    [MethodImpl(Hot)]
    private static T Far(PairCriterion criterion, T weight, T spread, T most)
    {
        // At most B / w, and at most the added KL divergence over w.
        T runnalls = T.AddProduct(T.Of(-Rounding), T.Of(0.5), LaneMath.Log(T.Of(1) + spread));
        T added = T.SubtractProduct(runnalls, T.Of(1.3863), T.Sqrt(most));
        return criterion switch
        {
            PairCriterion.Runnalls => weight * runnalls,
            PairCriterion.Bound => weight * added,
            PairCriterion.Pearson => weight * (LaneMath.ExpCall(added) - T.Of(1)),
            _ => LaneMath.ExpCall(added) - T.Of(1),
        };
    }

    /// <summary>From the least wpq, and the least and the most pq.</summary>
    [MethodImpl(Inline)]
    private T Near(T harmonic, T least, T most)
    {
        T separation = T.Max(distance, T.Of(0.5) * gap * gap);
        T runnalls = separation / T.AddProduct(T.Of(2), separation, T.Of(0.25));
        if (criterion == PairCriterion.Runnalls)
        {
            return harmonic * runnalls;
        }

        // A fraction that is at most χ² / p²q².
        T apart = T.Max(distance, gap + gap);
        T merged = T.AddProduct(T.Of(1), most, apart);
        T top = apart * apart * (apart * apart);
        T bottom = merged * merged * merged * T.AddProduct(T.Of(96) * merged, T.Of(30), apart);
        return criterion switch
        {
            PairCriterion.Bound => harmonic * T.Min(least * top / T.AddProduct(bottom, most * most, top), runnalls),
            PairCriterion.Pearson => harmonic * (least * top / bottom),
            _ => least * (least * top / bottom),
        };
    }
}
