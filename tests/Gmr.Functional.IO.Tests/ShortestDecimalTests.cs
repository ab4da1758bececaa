using System.Globalization;
using System.Text;

namespace Gmr.Functional.IO.Tests;

public class ShortestDecimalTests
{
    [Fact]
    public void Any_bits_are_written_as_the_runtime_writes_them()
    {
        Random random = new(1);
        for (int draw = 0; draw < 300_000; draw++)
        {
            Check(BitConverter.Int64BitsToDouble(random.NextInt64()));
            Check(Math.ScaleB(random.NextDouble() - 0.5, random.Next(-135, 60)));
            Check(Math.Round(1000 * random.NextDouble(), random.Next(8)));

            // Few bits make ties between two last digits.
            Check(Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), -random.Next(70)));
        }
    }

    [Fact]
    public void So_are_the_powers_of_two_and_ten_and_their_neighbours()
    {
        var powers = Enumerable.Range(-140, 200).Select(power => Math.ScaleB(1, power))
            .Concat(Enumerable.Range(-45, 70).Select(power => double.Parse($"1e{power}", CultureInfo.InvariantCulture)));
        foreach (double value in powers.Concat([0, -0.0, double.MaxValue, double.NaN]))
        {
            Check(value);
            Check(Math.BitDecrement(value));
            Check(Math.BitIncrement(value));
        }
    }

    private static void Check(double value)
    {
        Span<byte> text = stackalloc byte[ShortestDecimal.Room];
        string written = Encoding.ASCII.GetString(text[..ShortestDecimal.Write(value, text)]);
        string runtimes = value.ToString(CultureInfo.InvariantCulture);
        Assert.Equal(value, double.Parse(written, CultureInfo.InvariantCulture));

        // The runtime writes 2⁻²⁵ a digit too short to read back.
        if (double.Parse(runtimes, CultureInfo.InvariantCulture).Equals(value))
        {
            Assert.Equal(runtimes, written);
        }
    }
}
