using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>The divergences in any dimension, with the lanes running through every factorisation.</summary>
internal readonly unsafe struct Multivariate<T> : IDivergences<T>
    where T : unmanaged, ILanes<T>
{
    public static bool IsUnivariate => false;

    /// <summary>ln det V = ln det S + ln(1 + pq δ'S⁻¹δ) with S = pΣ₁ + qΣ₂, which keeps its digits however far apart the two are.</summary>
    [MethodImpl(Hot)]
    public static T Runnalls(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        (int size, int triangle) = (scratch->Dimension, scratch->Triangle);
        T* matrix = scratch->Matrix;
        T* first = one + Row.Mean + size;
        T* second = many + Row.Mean + size;
        for (nint at = 0; at < triangle; at++)
        {
            matrix[at] = shares.Blend(first[at], second[at]);
        }

        Subtract(one, many, size, matrix + triangle);
        T distance = Eliminate(scratch);
        return Shares<T>.Runnalls(one, many, Symmetric<T>.LogDeterminant(matrix, size, T.AddProduct(T.Of(1), shares.P * shares.Q, distance)));
    }

    [MethodImpl(Inline)]
    public static T PearsonRatio(T* one, T* many, PairScratch<T>* scratch) => Ratio(one, many, scratch, out _);

    [MethodImpl(Hot)]
    public static T Bound(T* one, T* many, PairScratch<T>* scratch)
    {
        T ratio = Ratio(one, many, scratch, out T logMerged);

        // V loses its rank to rounding when the two are very far apart. The floor then stands in for B.
        return new Shares<T>(one, many).Bound(T.Max(Shares<T>.Runnalls(one, many, logMerged), default), ratio);
    }

    [MethodImpl(Hot)]
    public static T SymmetricKl(T* one, T* many, PairScratch<T>* scratch)
    {
        (int size, int triangle) = (scratch->Dimension, scratch->Triangle);
        T* difference = scratch->Difference;
        Subtract(one, many, size, difference);
        T* first = one + Row.Mean + size;
        T* second = many + Row.Mean + size;
        T sum = default;
        for (nint row = 0; row < size; row++)
        {
            (T across, T entry) = (default, default);
            for (nint column = 0; column <= row; column++, first++, second++)
            {
                T outer = difference[row] * difference[column];
                across += entry;
                entry = (first[triangle + 1] * (*second + outer)) + (second[triangle + 1] * (*first + outer));
            }

            sum += across + across + entry;
        }

        return sum;
    }

    [MethodImpl(Hot)]
    public static T RunnallsFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        Line<T> shadow = Shadow(one, many, scratch);
        return T.Max(FarRunnallsFloor(one, many, scratch, shadow, new(one, many)), shadow.RunnallsFloor(one[Row.Weight], many[Row.Weight]));
    }

    [MethodImpl(Hot)]
    public static T PearsonFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        Line<T> shadow = Shadow(one, many, scratch);
        return T.Max(AddedKlFloor(FarRunnallsFloor(one, many, scratch, shadow, shares), shares), shadow.PearsonFloor(shares));
    }

    [MethodImpl(Hot)]
    public static T BoundFloor(T* one, T* many, PairScratch<T>* scratch)
    {
        Shares<T> shares = new(one, many);
        Line<T> shadow = Shadow(one, many, scratch);
        return T.Max(AddedKlFloor(FarRunnallsFloor(one, many, scratch, shadow, shares), shares), shadow.BoundFloor(shares));
    }

    /// <summary>
    /// B with both parts of ln det V lowered: δ'S⁻¹δ to its value in the shadow, and the d-th root of det S to the
    /// blend of the two components' (Minkowski's inequality). It is tight for a far pair.
    /// </summary>
    [MethodImpl(Inline)]
    private static T FarRunnallsFloor(T* one, T* many, PairScratch<T>* scratch, Line<T> shadow, Shares<T> shares)
    {
        int size = Row.Mean + scratch->Dimension + scratch->Triangle;
        T apart = LaneMath.Log(T.Of(1) + (shares.P * shares.Q * shadow.Square / shares.Blend(shadow.First, shadow.Second)));
        return Shares<T>.Runnalls(one, many, T.AddProduct(apart, T.Of(scratch->Dimension), LaneMath.Log(shares.Blend(one[size], many[size]))));
    }

    /// <summary>
    /// B exceeds the KL divergence that the merge adds by w times the information that a point gives of its component,
    /// which is at most the entropy of (p, q), itself at most 2 ln 2 √pq. Both B and w ln(1 + χ²) lie above that KL.
    /// </summary>
    [MethodImpl(Inline)]
    private static T AddedKlFloor(T runnalls, Shares<T> shares) =>
        T.AddProduct(runnalls, T.Of(-1.3863) * shares.Weight, T.Sqrt(shares.P * shares.Q));

    /// <summary>The pair projected on δ. Where δ is too short to have a direction, the shadow is of two equal components.</summary>
    [MethodImpl(Inline)]
    private static Line<T> Shadow(T* one, T* many, PairScratch<T>* scratch)
    {
        nint size = scratch->Dimension;
        T* difference = scratch->Difference;
        T* first = one + Row.Mean + size;
        T* second = many + Row.Mean + size;
        T square = default, firstForm = default, secondForm = default;
        for (nint row = 0; row < size; row++, first += row, second += row)
        {
            T own = one[Row.Mean + row] - many[Row.Mean + row];
            T firstRow = first[row] * own;
            T secondRow = second[row] * own;
            difference[row] = own + own;
            for (nint column = 0; column < row; column++)
            {
                T twice = difference[column];
                firstRow = T.AddProduct(firstRow, twice, first[column]);
                secondRow = T.AddProduct(secondRow, twice, second[column]);
            }

            square = T.AddProduct(square, own, own);
            firstForm = T.AddProduct(firstForm, own, firstRow);
            secondForm = T.AddProduct(secondForm, own, secondRow);
        }

        T reciprocal = T.Of(1) / square;
        T shortest = T.Of(1e-100);
        return new(square, T.IfLess(shortest, square, firstForm * reciprocal, T.Of(1)), T.IfLess(shortest, square, secondForm * reciprocal, T.Of(1)));
    }

    [MethodImpl(Inline)]
    private static void Subtract(T* one, T* many, int size, T* difference)
    {
        for (nint row = 0; row < size; row++)
        {
            difference[row] = one[Row.Mean + row] - many[Row.Mean + row];
        }
    }

    /// <summary>Factorises the scratch matrix A, and returns x'A⁻¹x for the vector stored after it.</summary>
    [MethodImpl(Inline)]
    private static T Eliminate(PairScratch<T>* scratch)
    {
        T* corner = scratch->Matrix + scratch->Triangle + scratch->Dimension;
        *corner = default;
        Symmetric<T>.Factor(scratch->Matrix, scratch->Dimension, scratch->Dimension + 1, scratch->Work);
        return default(T) - *corner;
    }

    [MethodImpl(Hot)]
    private static T Ratio(T* one, T* many, PairScratch<T>* scratch, out T logMerged)
    {
        Shares<T> shares = new(one, many);
        int size = scratch->Dimension;
        T* difference = scratch->Difference;
        T* merged = scratch->Merged;
        T* first = one + Row.Mean + size;
        T* second = many + Row.Mean + size;
        Subtract(one, many, size, difference);
        for (nint row = 0, at = 0; row < size; row++)
        {
            T scaled = shares.P * shares.Q * difference[row];
            for (nint column = 0; column <= row; column++, at++)
            {
                merged[at] = T.AddProduct(shares.Blend(first[at], second[at]), scaled, difference[column]);
            }
        }

        T firstExponent = OwnExponent(one, shares.Q, scratch);
        T secondExponent = OwnExponent(many, shares.P, scratch);
        Symmetric<T>.Factor(merged, size, size, scratch->Work);
        logMerged = Symmetric<T>.LogDeterminant(merged, size, T.Of(1));
        firstExponent += logMerged;
        secondExponent += logMerged;
        if (T.AtMost(firstExponent + secondExponent, T.Of(double.MaxValue)) == 0)
        {
            return T.Of(double.PositiveInfinity);
        }

        T crossExponent = T.AddProduct(CrossExponent(one, many, shares.P, shares.Q, scratch), T.Of(0.5), logMerged);
        return shares.Ratio(
            LaneMath.ExpCall(firstExponent), LaneMath.ExpCall(secondExponent), LaneMath.ExpCall(crossExponent), firstExponent, secondExponent);
    }

    /// <summary>ln I₁₁ − ln det V = e'(2V − Σ)⁻¹e − ½ ln(det Σ det(2V − Σ)), with e = ±δ times the other's share.</summary>
    [MethodImpl(Hot)]
    private static T OwnExponent(T* block, T otherShare, PairScratch<T>* scratch)
    {
        (int size, int triangle) = (scratch->Dimension, scratch->Triangle);
        T* matrix = scratch->Matrix;
        T* merged = scratch->Merged;
        T* covariance = block + Row.Mean + size;
        for (nint at = 0; at < triangle; at++)
        {
            matrix[at] = merged[at] + merged[at] - covariance[at];
        }

        Symmetric<T>.Copy(scratch->Difference, matrix + triangle, size);
        T distance = otherShare * otherShare * Eliminate(scratch);
        return T.AddProduct(distance, T.Of(-0.5), block[Row.LogDeterminant] + Symmetric<T>.LogDeterminant(matrix, size, T.Of(1)));
    }

    /// <summary>
    /// ln I₁₂ − ½ ln det V = ½ (h'W⁻¹h − e₁'Σ₁⁻¹e₁ − e₂'Σ₂⁻¹e₂ − ln(det Σ₁ det Σ₂ det W)),
    /// with W = Σ₁⁻¹ + Σ₂⁻¹ − V⁻¹ and h = Σ₁⁻¹e₁ + Σ₂⁻¹e₂. V has just been factorised.
    /// </summary>
    [MethodImpl(Hot)]
    private static T CrossExponent(T* one, T* many, T p, T q, PairScratch<T>* scratch)
    {
        (int size, int triangle) = (scratch->Dimension, scratch->Triangle);
        T* matrix = scratch->Matrix;
        T* inverse = scratch->Merged;
        T* first = one + Row.Mean + size + triangle + 1;
        T* second = many + Row.Mean + size + triangle + 1;
        Symmetric<T>.Invert(inverse, size, scratch->Work);
        for (nint at = 0; at < triangle; at++)
        {
            matrix[at] = first[at] + second[at] - inverse[at];
        }

        T apart = (q * q * Symmetric<T>.Multiply(first, size, scratch->Difference, scratch->Left))
            + (p * p * Symmetric<T>.Multiply(second, size, scratch->Difference, scratch->Right));
        for (nint row = 0; row < size; row++)
        {
            matrix[triangle + row] = (q * scratch->Left[row]) - (p * scratch->Right[row]);
        }

        T together = Eliminate(scratch);
        T logVolumes = one[Row.LogDeterminant] + many[Row.LogDeterminant] + Symmetric<T>.LogDeterminant(matrix, size, T.Of(1));
        return T.Of(0.5) * (together - apart - logVolumes);
    }
}
