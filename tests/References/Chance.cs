using System.Numerics;
using System.Runtime.CompilerServices;

namespace Gmr.Functional.References;

/// <summary>
/// Seeded random numbers at a speed that does a particle filter justice: xoshiro256++, and normals by a ziggurat of 256 layers.
/// </summary>
internal struct Chance
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088, LayerArea = 0.00492867323399;

    private static readonly double[] Edges = BuildEdges();

    private ulong a, b, c, d;

    public Chance(int seed)
    {
        Random seeds = new(seed);
        (a, b, c, d) = ((ulong)seeds.NextInt64(), (ulong)seeds.NextInt64(), (ulong)seeds.NextInt64(), (ulong)seeds.NextInt64());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> values)
    {
        var (own, edges) = (this, Edges);
        foreach (ref double value in values)
        {
            ulong bits = own.Next();
            int layer = (byte)bits;
            value = ((long)bits >> 11) * (1.0 / (1L << 52)) * edges[layer];
            if (Math.Abs(value) >= edges[layer + 1])
            {
                this = own;
                value = AtTheEdge(value, layer);
                own = this;
            }
        }

        this = own;
    }

    private static double Bell(double x) => Math.Exp(-0.5 * x * x);

    private static double[] BuildEdges()
    {
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Bell(TailStart), TailStart);
        for (int layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Math.Log((LayerArea / edges[layer - 1]) + Bell(edges[layer - 1])));
        }

        return edges;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double AtTheEdge(double value, int layer)
    {
        while (layer == 0)
        {
            double beyond = -Math.Log(1 - Uniform()) / TailStart;
            if (-2 * Math.Log(1 - Uniform()) > beyond * beyond)
            {
                return Math.CopySign(TailStart + beyond, value);
            }
        }

        if (double.Lerp(Bell(Edges[layer]), Bell(Edges[layer + 1]), Uniform()) >= Bell(value))
        {
            FillNormal(new(ref value));
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a;
        ulong shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }
}
