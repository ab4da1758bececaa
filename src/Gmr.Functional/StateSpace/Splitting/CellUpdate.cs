using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;

namespace Gmr.Functional.Kernels;

/// <summary>
/// Kalman's update of one cell by y = f(x) + w, for one component of w, with the fit's residual as further noise.
/// </summary>
internal sealed unsafe partial class CellUpdate<TShape>
    where TShape : struct, IShape
{
    /// <summary>
    /// A noiseless reading agrees with a certain prediction if they differ by less than this share of their size.
    /// </summary>
    private const double Agreement = 1e-11;

    private readonly Curve curve;
    private readonly int noiseStride;
    private readonly double* noise, observation, innovation, whitened, factor, noiseFactor, gains, columns, work, precision, pull;
    private readonly Cell* refit;

    /// <param name="curve">f.</param>
    /// <param name="noise">w on the curve's rows, with plain weights.</param>
    /// <param name="observation">y on the curve's rows.</param>
    /// <param name="arena">Holds the workspace.</param>
    public CellUpdate(Curve curve, Packed noise, ReadOnlySpan<double> observation, Arena arena)
    {
        this.curve = curve;
        Size = curve.Order.Length;
        Outputs = curve.Rows.Length;
        Reads = curve.Reads;
        noiseStride = noise.Stride;
        Components = noise.Count;
        this.noise = arena.Take<double>(noise.All.Length);
        noise.All.CopyTo(new(this.noise, noise.All.Length));
        for (int component = 0; component < noise.Count; component++)
        {
            this.noise[component * noiseStride] = Math.Log(noise.Weight(component));
        }

        this.observation = arena.Take<double>(Outputs);
        observation.CopyTo(new(this.observation, Outputs));
        innovation = arena.Take<double>(Outputs);
        whitened = arena.Take<double>(Outputs);
        work = arena.Take<double>(Outputs);
        factor = arena.Take<double>(Packed.Triangle(Outputs));
        noiseFactor = arena.Take<double>(Packed.Triangle(Outputs));
        gains = arena.Take<double>(Outputs * Size);
        columns = arena.Take<double>((Size + Outputs) * Size);
        precision = arena.Take<double>(2 * Packed.Triangle(Reads));
        pull = arena.Take<double>(2 * Reads);
        refit = arena.Take<Cell>(2);
        refit->Allot(arena, Size, Outputs, Reads, null);
    }

    public int Components { get; }

    private int Size { [MethodImpl(Inline)] get => TShape.Known(field); init; }

    private int Outputs { [MethodImpl(Inline)] get => TShape.Known(field); init; }

    private int Reads { [MethodImpl(Inline)] get => TShape.Known(field); init; }

    /// <summary>
    /// ln p(y | the cell) over all the components, erring high where the cell bends, so that a reading in its tail gets it
    /// split.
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

    /// <summary>Writes the record given y, with a log-weight. Its covariance is in Joseph's form, as a sum of squares.</summary>
    [MethodImpl(Hot)]
    public void Update(Cell* cell, int component, double* record)
    {
        record[0] = cell->LogWeight + Weigh(cell, component);

        // With S = LL', the gains are KL = C(L⁻¹A)'.
        Fill(gains, 0, Outputs * Size);
        for (int axis = 0; axis < Reads; axis++)
        {
            Copy(cell->Slopes + (axis * Outputs), work, Outputs);
            Whiten(factor, Outputs, work);
            for (int row = 0; row < Outputs; row++)
            {
                Move(gains + (row * Size), work[row], cell->Root + (axis * Size), gains + (row * Size), Size);
            }
        }

        Copy(cell->Mean, record + 1, Size);
        AddGains(1, whitened, record + 1);

        // The columns of C − KA, and then K times those of the noise's root.
        Copy(cell->Root, columns, Size * Size);
        for (int axis = 0; axis < Reads; axis++)
        {
            Copy(cell->Slopes + (axis * Outputs), work, Outputs);
            Whiten(factor, Outputs, work);
            AddGains(-1, work, columns + (axis * Size));
        }

        Factor(noiseFactor, Outputs);
        Fill(columns + (Size * Size), 0, Outputs * Size);
        for (int column = 0; column < Outputs; column++)
        {
            for (int row = 0; row < Outputs; row++)
            {
                work[row] = row < column ? 0 : noiseFactor[Packed.Triangle(row) + column];
            }

            Whiten(factor, Outputs, work);
            AddGains(1, work, columns + ((Size + column) * Size));
        }

        Squares(null, record + 1 + Size, Size, columns, Size + Outputs);
    }

    /// <summary>Leaves R + Ω and the innovation behind.</summary>
    [MethodImpl(Inline)]
    private void Compare(Cell* cell, int component)
    {
        double* own = noise + (component * noiseStride);
        Move(own + 1 + Outputs, 1, cell->Residual, noiseFactor, Packed.Triangle(Outputs));
        for (int row = 0; row < Outputs; row++)
        {
            innovation[row] = observation[row] - cell->Value[row] - own[1 + row];
        }

        curve.WrapAngles(innovation);
    }

    /// <summary>ln p(y, the component | the cell). It leaves R + Ω, the factor of S and the whitened innovation behind.</summary>
    [MethodImpl(Inline)]
    private double Weigh(Cell* cell, int component)
    {
        Compare(cell, component);
        Squares(noiseFactor, factor, Outputs, cell->Slopes, Reads);
        Factor(factor, Outputs);
        Copy(innovation, whitened, Outputs);
        double square = Whiten(factor, Outputs, whitened);
        double logPeak = LogPeak(factor, Outputs, out int rank);
        bool isPossible = rank == Outputs || Misfit(factor, Outputs, innovation, whitened, observation) <= Agreement;
        return isPossible ? noise[component * noiseStride] + logPeak - (0.5 * square) : double.NegativeInfinity;
    }

    /// <summary>
    /// A parabola reaches far out sooner than a Gaussian does. If the residual is a share f of the innovation's variance, z
    /// deviations
    /// of that may be only u of the state, where z = u + u²√(f/2). This is the log-density that u has beyond z.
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

    [MethodImpl(Inline)]
    private void AddGains(double sign, double* amounts, double* into)
    {
        for (int row = 0; row < Outputs; row++)
        {
            Move(into, sign * amounts[row], gains + (row * Size), into, Size);
        }
    }
}
