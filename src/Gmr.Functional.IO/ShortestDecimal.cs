using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.IO;

/// <summary>
/// Writes a double with the fewest digits that read back to it: the runtime's own text, several times sooner, since a long
/// output is mostly numbers. The method is Giulietti's Schubfach, over the range in which its powers of ten are exact.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The bytes that a number may need.</summary>
    public const int Room = 32;

    private const int MostDigits = 17;

    /// <summary>10ⁿ, shifted until its top bit is set. Up to 10⁵⁵ that loses nothing.</summary>
    private static readonly UInt128[] Powers = PowersOfTen(56);

    /// <summary>Returns the length of the text, which is ASCII.</summary>
    public static int Write(double value, Span<byte> text)
    {
        if (Math.Abs(value) is not (> 1e-38 and < 1e15))
        {
            value.TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
            return written;
        }

        (ulong number, int exponent) = Shortest(Math.Abs(value));
        Span<byte> digits = stackalloc byte[MostDigits];
        WriteDigits(number, digits);
        int first = digits[0] == '0' ? 1 : 0;
        int sign = value < 0 ? 1 : 0;
        text[0] = (byte)'-';
        return sign + Place(digits[first..].TrimEnd((byte)'0'), MostDigits - first + exponent, text[sign..]);
    }

    /// <summary>A number of 16 or 17 digits, with as many zeros at its end as can be, and its power of ten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Number, int Exponent) Shortest(double value)
    {
        // value = mantissa × 2^binary. The doubles beside a power of two are twice as near below as above.
        const ulong Hidden = 1UL << 52;
        ulong bits = BitConverter.DoubleToUInt64Bits(value);
        ulong mantissa = (bits & (Hidden - 1)) | Hidden;
        int binary = (int)(bits >> 52) - 1075;
        bool isLopsided = mantissa == Hidden;

        // The integer factors are log₁₀ 2, log₁₀ 4/3 and log₂ 10, in fixed point.
        int exponent = ((binary * 1262611) - (isLopsided ? 524031 : 0)) >> 22;
        int shift = binary + ((-exponent * 1741647) >> 19) + 1;
        UInt128 power = Powers[-exponent];

        // In quarters of the last digit: the value, and the ends of what reads back to it.
        ulong middle = Scale(power, (4 * mantissa) << shift);
        ulong lowest = Scale(power, ((4 * mantissa) - (isLopsided ? 1UL : 2UL)) << shift) + (mantissa & 1);
        ulong highest = Scale(power, ((4 * mantissa) + 2) << shift) - (mantissa & 1);

        // The interval is under ten digits wide, so it holds at most one multiple of ten.
        ulong round = highest / 40 * 10;
        ulong nearest = (middle + 1 + ((middle >> 2) & 1)) >> 2;
        nearest += 4 * nearest < lowest ? 1UL : 0UL;
        return (4 * round >= lowest ? round : nearest, exponent);
    }

    /// <summary>The top 64 bits of the product, made odd if anything is cut off, so that comparing them is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scale(UInt128 power, ulong factor)
    {
        UInt128 low = Math.BigMul((ulong)power, factor);
        UInt128 high = Math.BigMul((ulong)(power >> 64), factor) + (low >> 64);
        return (ulong)(high >> 64) | (((ulong)high | (ulong)low) == 0 ? 0UL : 1UL);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteDigits(ulong number, Span<byte> digits)
    {
        const ulong Eight = 100_000_000;
        ulong upper = number / Eight;
        digits[0] = (byte)('0' + (upper / Eight));
        BinaryPrimitives.WriteUInt64LittleEndian(digits[1..], EightDigits(upper % Eight));
        BinaryPrimitives.WriteUInt64LittleEndian(digits[9..], EightDigits(number % Eight));
    }

    /// <summary>A digit in each byte, the first lowest: the halves, the quarters and the eighths are each divided side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong number)
    {
        ulong fours = (number / 10_000) | ((number % 10_000) << 32);
        ulong hundreds = ((fours * 10486) >> 20) & 0x0000007F_0000007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8) | 0x30303030_30303030;
    }

    /// <summary>Lays out 0.<paramref name="digits"/> × 10^<paramref name="point"/>.</summary>
    private static int Place(ReadOnlySpan<byte> digits, int point, Span<byte> text)
    {
        if (point < -3)
        {
            int end = Place(digits, 1, text);
            "E-"u8.CopyTo(text[end..]);
            text[end + 2] = (byte)('0' + ((1 - point) / 10));
            text[end + 3] = (byte)('0' + ((1 - point) % 10));
            return end + 4;
        }

        "0.00000000000000"u8.CopyTo(text);
        if (point <= 0)
        {
            digits.CopyTo(text[(2 - point)..]);
            return 2 - point + digits.Length;
        }

        if (point >= digits.Length)
        {
            text[1] = (byte)'0';
            digits.CopyTo(text);
            return point;
        }

        digits.CopyTo(text[1..]);
        digits[..point].CopyTo(text);
        text[point] = (byte)'.';
        return digits.Length + 1;
    }

    private static UInt128[] PowersOfTen(int count)
    {
        UInt128[] powers = new UInt128[count];
        UInt128 fives = 1;
        for (int power = 0; power < count; power++, fives *= 5)
        {
            powers[power] = fives << (int)UInt128.LeadingZeroCount(fives);
        }

        return powers;
    }
}
