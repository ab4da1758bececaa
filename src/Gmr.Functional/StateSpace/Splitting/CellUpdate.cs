using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>Kalman's update of one cell by y = f(x) + w, for one component of w, with the fit's residual as further noise.</summary>
internal sealed unsafe partial class CellUpdate<TShape> : Shaped<TShape>
    where TShape : struct, IShape
{
    /// <summary>A noiseless reading agrees with a certain prediction if they differ by less than this share of their size.</summary>
    private const double Agreement = 1e-11;

    private readonly int noiseStride;
    private readonly double* noise, observation, innovation, whitened, factor, noiseFactor, loads, gains, columns, work;
    private readonly double* standard, posterior;
    private readonly Cell* refit;

    /// <param name="curve">f.</param>
    /// <param name="noise">w on the curve's rows, with plain weights.</param>
    /// <param name="observation">y on the curve's rows.</param>
    /// <param name="arena">Holds the workspace.</param>
    public CellUpdate(Curve curve, Packed noise, ReadOnlySpan<double> observation, Arena arena)
        : base(curve)
    {
        noiseStride = noise.Stride;
        Components = noise.Count;
        this.noise = arena.Copy(TermLists.Reweigh(noise.Copy(), Math.Log).All);
        this.observation = arena.Copy(observation);
        innovation = arena.Take<double>(Outputs);
        whitened = arena.Take<double>(Outputs);
        work = arena.Take<double>(Reads);
        factor = arena.Take<double>(Packed.Triangle(Outputs));
        noiseFactor = arena.Take<double>(Packed.Triangle(Outputs));
        loads = arena.Take<double>((Reads + Outputs) * Outputs);
        gains = arena.Take<double>(Outputs * Size);
        columns = arena.Take<double>((Size + Outputs) * Size);
        posterior = arena.Take<double>(2 * Packed.Width(Reads));
        standard = arena.Take<double>(Reads * Reads);
        for (int entry = 0; entry < Reads * Reads; entry++)
        {
            standard[entry] = entry % (Reads + 1) == 0 ? 1 : 0;
        }

        refit = arena.Take<Cell>(2);
        refit->Allot(arena, Size, Outputs, Reads, null);
    }

    public int Components { get; }

    /// <summary>
    /// ln p(y | the cell) over all the components, erring high where the cell bends, so that a reading in its tail gets it split.
    /// </summary>
    [MethodImpl(Inline)]
    public double LogDensity(Cell* cell)
    {
        double total = double.NegativeInfinity;
        for (int component = 0; component < Components; component++)
        {
            double term = Hope(cell, component);
            double gap = Math.Abs(total - term);
            total = double.MaxNative(total, term) + (gap < 20 ? Math.Log(1 + Math.Exp(-gap)) : 0);
        }

        return total;
    }

    /// <summary>Writes the record given y, with a log-weight.</summary>
    [MethodImpl(Inline)]
    public void Update(Cell* cell, int component, double* record)
    {
        record[0] = cell->LogWeight + Weigh(cell, component);
        Condition(cell, cell->Mean, cell->Root, Size, record + 1);
    }

    /// <summary>
    /// After <see cref="Weigh"/>, writes the mean and covariance given y of m + Cu. This is the Joseph's form of
    /// <see cref="Records{T}.Shrink"/> on roots, since a cell knows its slopes only in u, where a covariance would lose a precise reading.
    /// </summary>
    [MethodImpl(Hot)]
    private void Condition(Cell* cell, double* mean, double* root, int size, double* into)
    {
        // With S = LL' and R + Ω = NN', the loads are the columns of L⁻¹A and of L⁻¹N, and the gains are KL = C(L⁻¹A)'.
        Factor(noiseFactor, Outputs, Rounding);
        Copy(cell->Slopes, loads, Reads * Outputs);
        for (int column = 0; column < Reads + Outputs; column++)
        {
            double* load = loads + (column * Outputs);
            for (int row = 0; row < Outputs && column >= Reads; row++)
            {
                load[row] = row < column - Reads ? 0 : noiseFactor[Packed.Triangle(row) + column - Reads];
            }

            Whiten(factor, Outputs, load);
        }

        for (int row = 0; row < Outputs; row++)
        {
            Copy(loads + row, work, Reads, stride: Outputs);
            Combine(null, 1, root, work, Reads, gains + (row * size), size);
        }

        // The covariance is the sum of the squares of the columns of C − KA and of KN.
        Copy(root + (Reads * size), columns + ((Reads + Outputs) * size), (size - Reads) * size);
        for (int column = 0; column < Reads + Outputs; column++)
        {
            double* start = column < Reads ? root + (column * size) : null;
            Combine(start, -1, gains, loads + (column * Outputs), Outputs, columns + (column * size), size);
        }

        Combine(mean, 1, gains, whitened, Outputs, into, size);
        Squares(null, into + size, size, columns, size + Outputs);
    }

    /// <summary>ln p(y, the component | the cell). It leaves R + Ω, the factor of S and the whitened innovation behind.</summary>
    [MethodImpl(Hot)]
    private double Weigh(Cell* cell, int component)
    {
        double* own = noise + (component * noiseStride);
        Move(own + 1 + Outputs, 1, cell->Residual, noiseFactor, Packed.Triangle(Outputs));
        for (int row = 0; row < Outputs; row++)
        {
            innovation[row] = observation[row] - cell->Value[row] - own[1 + row];
        }

        Curve.WrapAngles(innovation);
        Squares(noiseFactor, factor, Outputs, cell->Slopes, Reads);
        Factor(factor, Outputs);
        Copy(innovation, whitened, Outputs);
        double square = Whiten(factor, Outputs, whitened);
        bool isPossible = Misfit(factor, Outputs, innovation, whitened, observation) <= Agreement;
        return isPossible ? own[0] + LogPeak(factor, Outputs) - (0.5 * square) : double.NegativeInfinity;
    }

    /// <summary>
    /// A parabola reaches far out sooner than a Gaussian does. If the residual is a share f of the innovation's variance, z deviations of
    /// that may be only u of the state, where z = u + u²√(f/2). This is the log-density that u has beyond z.
    /// </summary>
    [MethodImpl(Inline)]
    private static double Benefit(double square, double residual, double variance)
    {
        if (!(square is > 4 and < double.PositiveInfinity))
        {
            return 0;
        }

        double shrink = 1 + Math.Sqrt(1 + Math.Sqrt(8 * square * double.MinNative(residual / variance, 1)));
        return 0.5 * square * (1 - (4 / (shrink * shrink)));
    }

    [MethodImpl(Inline)]
    private double Hope(Cell* cell, int component)
    {
        if (TShape.IsScalar)
        {
            ScalarCell seen = Seen(cell, component);
            return noise[component * noiseStride] + seen.LogDensity + Benefit(seen.Square, cell->Residual[0], seen.Variance);
        }

        double hope = Weigh(cell, component);
        for (int row = 0; row < Outputs; row++)
        {
            double deviation = factor[Packed.At(row, row)];
            hope += Benefit(whitened[row] * whitened[row], cell->Residual[Packed.At(row, row)], deviation * deviation);
        }

        return hope;
    }

    [MethodImpl(Inline)]
    private ScalarCell Seen(Cell* cell, int component)
    {
        double* own = noise + (component * noiseStride);
        return new(cell->Slopes[0], own[2] + cell->Residual[0], observation[0] - cell->Value[0] - own[1]);
    }
}
