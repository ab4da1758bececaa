using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>
/// A function on a cell as orthonormal Hermite polynomials in u: up to the fourth degree along each axis, by Gauss's rule of five
/// points, and uᵢuⱼ across each pair. Degrees 0 and 1 are the linear fit, and the squares of all the others sum to Ω.
/// Three points would miss an odd bend, and axes alone a product.
/// </summary>
internal sealed unsafe class Expansion<TShape> : Shaped<TShape>
    where TShape : struct, IShape
{
    /// <summary>Beyond this many inputs the pairs, whose number grows as its square, are left out.</summary>
    private const int MostPaired = 12;

    private const double Near = HermiteAxis.Near, Far = HermiteAxis.Far;
    private const double RootTwo = 1.4142135623730950488;

    private readonly double* point, centre, samples, nearSums, curvatures, matrix, work;

    public Expansion(Curve curve, Arena arena)
        : base(curve)
    {
        point = arena.Take<double>(Size);
        centre = arena.Take<double>(curve.Width);
        samples = arena.Take<double>(5 * curve.Width);
        nearSums = arena.Take<double>(Reads * Outputs);
        curvatures = arena.Take<double>(CurvatureCount * Outputs);
        matrix = arena.Take<double>(Reads * Reads);
        work = arena.Take<double>(Reads);
    }

    private int CurvatureCount
    {
        [MethodImpl(Inline)]
        get => (3 * Reads) + (Reads <= MostPaired ? Packed.Triangle(Reads - 1) : 0);
    }

    /// <summary>Fills in the cell's value, slopes and residual.</summary>
    [MethodImpl(Inline)]
    public void Fit(Cell* cell)
    {
        if (TShape.IsScalar)
        {
            FitScalar(cell);
        }
        else
        {
            FitVector(cell);
        }
    }

    /// <summary>tr(W⁻¹Ω) for the latest fit, given W, which it overwrites with its factor.</summary>
    [MethodImpl(Hot)]
    public double Bend(double* factor)
    {
        Factor(factor, Outputs);
        double sum = 0;
        for (int index = 0; index < CurvatureCount; index++)
        {
            sum += Whiten(factor, Outputs, curvatures + (index * Outputs));
        }

        return sum;
    }

    /// <summary>
    /// After <see cref="Bend"/>: the unit vector in u along which the residual r changes most, the top eigenvector of E ∇r∇r'.
    /// </summary>
    [MethodImpl(Hot)]
    public void Steepest(double* direction)
    {
        const int Iterations = 8;
        int widest = 0;
        for (int axis = 0; axis < Reads; axis++)
        {
            for (int other = 0; other < Reads; other++)
            {
                matrix[(axis * Reads) + other] = GradientProduct(axis, other);
            }

            widest = matrix[axis * (Reads + 1)] > matrix[widest * (Reads + 1)] ? axis : widest;
        }

        new Span<double>(direction, Reads).Clear();
        direction[widest] = 1;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            Combine(null, 1, matrix, direction, Reads, work, Reads);
            double length = Math.Sqrt(Dot(work, work, Reads));
            for (int axis = 0; axis < Reads && length > 0; axis++)
            {
                direction[axis] = work[axis] / length;
            }
        }
    }

    [MethodImpl(Hot)]
    private void FitVector(Cell* cell)
    {
        Curve.Evaluate(cell->Mean, centre);
        Copy(centre, cell->Value, Outputs);
        for (int axis = 0; axis < Reads; axis++)
        {
            FitAxis(cell, axis);
        }

        double* product = curvatures + (3 * Reads * Outputs);
        for (int axis = 1; axis < Reads && Reads <= MostPaired; axis++)
        {
            for (int other = 0; other < axis; other++, product += Outputs)
            {
                FitPair(cell, axis, other, product);
            }
        }

        Squares(null, cell->Residual, Outputs, curvatures, CurvatureCount);
    }

    [MethodImpl(Inline)]
    private void FitAxis(Cell* cell, int axis)
    {
        double* column = cell->Root + (axis * Size);
        RiseAt(cell->Mean, Near, column, samples);
        RiseAt(cell->Mean, -Near, column, samples + Outputs);
        RiseAt(cell->Mean, Far, column, samples + (2 * Outputs));
        RiseAt(cell->Mean, -Far, column, samples + (3 * Outputs));
        double* own = curvatures + (3 * axis * Outputs);
        for (int row = 0; row < Outputs; row++)
        {
            double* rise = samples + row;
            HermiteAxis fit = new(rise[0], rise[Outputs], rise[2 * Outputs], rise[3 * Outputs]);
            nearSums[(axis * Outputs) + row] = fit.NearEven;
            cell->Value[row] += fit.Lift;
            cell->Slopes[(axis * Outputs) + row] = fit.Slope;
            own[row] = fit.Second;
            own[Outputs + row] = fit.Third;
            own[(2 * Outputs) + row] = fit.Fourth;
        }
    }

    [MethodImpl(Inline)]
    private void FitScalar(Cell* cell)
    {
        Curve function = Curve;
        double mean = cell->Mean[0];
        double near = Near * cell->Root[0];
        double far = Far * cell->Root[0];
        double middle = function.Evaluate(mean);
        HermiteAxis fit = new(
            function.Evaluate(mean + near) - middle, function.Evaluate(mean - near) - middle,
            function.Evaluate(mean + far) - middle, function.Evaluate(mean - far) - middle);
        cell->Value[0] = middle + fit.Lift;
        cell->Slopes[0] = fit.Slope;
        cell->Residual[0] = (fit.Second * fit.Second) + (fit.Third * fit.Third) + (fit.Fourth * fit.Fourth);
    }

    /// <summary>The coefficient of uᵢuⱼ: what the second difference along their diagonal has beyond those along each.</summary>
    [MethodImpl(Inline)]
    private void FitPair(Cell* cell, int axis, int other, double* product)
    {
        for (int side = 0; side < 2; side++)
        {
            double node = side == 0 ? Near : -Near;
            Move(cell->Mean, node, cell->Root + (axis * Size), point, Size);
            RiseAt(point, node, cell->Root + (other * Size), samples + (side * Outputs));
        }

        for (int row = 0; row < Outputs; row++)
        {
            double alone = nearSums[(axis * Outputs) + row] + nearSums[(other * Outputs) + row];
            product[row] = (samples[row] + samples[Outputs + row] - alone) * (0.5 / (Near * Near));
        }
    }

    /// <summary>The function at a distance along a column, less its value at the cell's mean.</summary>
    [MethodImpl(Inline)]
    private void RiseAt(double* from, double distance, double* column, double* into)
    {
        Move(from, distance, column, point, Size);
        Curve.Evaluate(point, into);
        Move(into, -1, centre, into, Outputs);
        Curve.WrapAngles(into);
    }

    private double GradientProduct(int axis, int other)
    {
        double sum = 0;
        for (int between = 0; between < Reads; between++)
        {
            if (Reads <= MostPaired || (axis == between && other == between))
            {
                double scale = (axis == between ? RootTwo : 1) * (other == between ? RootTwo : 1);
                sum += scale * Dot(SecondDegree(axis, between), SecondDegree(other, between), Outputs);
            }
        }

        for (int degree = 3; degree <= 4 && axis == other; degree++)
        {
            double* higher = curvatures + (((3 * axis) + degree - 2) * Outputs);
            sum += degree * Dot(higher, higher, Outputs);
        }

        return sum;
    }

    private double* SecondDegree(int axis, int other)
    {
        int pair = Packed.Triangle(Math.Max(axis, other) - 1) + Math.Min(axis, other);
        return curvatures + ((axis == other ? 3 * axis : (3 * Reads) + pair) * Outputs);
    }
}
