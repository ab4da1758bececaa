namespace Gmr.Functional.Kernels;

/// <summary>
/// Doubles that are worked on together. Every kernel is written once against this, with its lanes running across
/// components, and is compiled for the widest registers that the processor has.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Of(double value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>sum + left × right, fused where the processor can.</summary>
    static abstract TSelf AddProduct(TSelf sum, TSelf left, TSelf right);

    /// <summary>sum − left × right, fused where the processor can.</summary>
    static abstract TSelf SubtractProduct(TSelf sum, TSelf left, TSelf right);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>The lesser, or <paramref name="right"/> where either is NaN.</summary>
    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>The greater, or <paramref name="right"/> where either is NaN.</summary>
    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf IfLess(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    static abstract TSelf IfEqual(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    /// <summary>A bit for each lane where left ≤ right.</summary>
    static abstract uint AtMost(TSelf left, TSelf right);

    /// <summary>The least lane, in every lane. No lane may be NaN.</summary>
    static abstract TSelf Least(TSelf value);

    static abstract double First(TSelf value);

    static abstract double Sum(TSelf value);

    /// <summary>Integer arithmetic on the lanes' bits, which is how exponents are read and set.</summary>
    static abstract TSelf AddBits(TSelf left, TSelf right);

    static abstract TSelf SubtractBits(TSelf left, TSelf right);

    /// <summary>The bits shifted right by the 52 of a mantissa.</summary>
    static abstract TSelf ExponentBits(TSelf value);

    /// <summary>The bits shifted left by the 52 of a mantissa.</summary>
    static abstract TSelf AsExponent(TSelf value);

    /// <summary>The value with its <see cref="LowBits"/> replaced.</summary>
    static abstract TSelf WithLowBits(TSelf value, TSelf low);
}

/// <summary>The last places of a mantissa, in which a number that need not be exact can carry a tag.</summary>
internal static class LowBits
{
    public const int Count = 16;
    public const long Cleared = -1L << Count;
}
