using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>
/// Covers a mixture with cells on which a function is nearly linear. A cell's error is its share of the mass times its bend.
/// The cells of greatest error are split across their bend until none is above the tolerance. An observation counts in the mass,
/// so the splitting closes in on where the posterior lies.
/// </summary>
internal sealed unsafe class Splitter<TShape> : Shaped<TShape>
    where TShape : struct, IShape
{
    /// <summary>Each round splits the cells whose error is within this factor of the worst, and then weighs them all again.</summary>
    private const double RoundSpan = 30;

    /// <summary>A lattice grows outwards while its last piece has more than e⁻⁵ of the mass of its best.</summary>
    private const double TailDrop = 5;

    private const int LongestReach = 64;

    private readonly Arena arena;
    private readonly Expansion<TShape> expansion;
    private readonly CellUpdate<TShape>? update;
    private readonly double ownShare;
    private readonly double* hiding, metric, direction, stride;
    private Cell* cells;
    private double* errors;
    private int capacity;
    private double leastRefitted;
    private double logScale = double.NaN;

    /// <param name="curve">The function.</param>
    /// <param name="hiding">The covariance of the noise that is added to it, packed.</param>
    /// <param name="ownShare">The share of the function's own variance on a cell that hides a bend too.</param>
    /// <param name="update">What weighs a cell by an observation, if there is one.</param>
    /// <param name="arena">Holds the cells.</param>
    public Splitter(Curve curve, ReadOnlySpan<double> hiding, double ownShare, CellUpdate<TShape>? update, Arena arena)
        : base(curve)
    {
        this.ownShare = ownShare;
        this.update = update;
        this.arena = arena;
        expansion = new(curve, arena);
        this.hiding = arena.Copy(hiding);
        metric = arena.Take<double>(Math.Max(hiding.Length, Packed.Triangle(Size)));
        direction = arena.Take<double>(Reads);
        stride = arena.Take<double>(Size);
    }

    public int Count { get; private set; }

    public bool IsSplit { get; private set; }

    public Cell* this[int index] => cells + index;

    /// <summary>A cell given the observation and a component of its noise. One whose error still counts is fitted a second time.</summary>
    [MethodImpl(Inline)]
    public void Update(int index, int component, double* record)
    {
        bool isRefitted = errors[index] > leastRefitted;
        if (TShape.IsScalar)
        {
            update!.UpdateScalar(cells + index, component, isRefitted ? expansion : null, record);
        }
        else
        {
            update!.Update(isRefitted ? update.Refitted(cells + index, component, expansion) : cells + index, component, record);
        }
    }

    /// <summary>Covers log-weighted components.</summary>
    [MethodImpl(Hot)]
    public void Cover(Packed components, Fineness fineness)
    {
        for (int index = 0; index < components.Count; index++)
        {
            AddComponent(components, index);
        }

        int most = Count + fineness.MostPieces;
        double worst = Appraise(out double logTotal);
        while (worst > fineness.Tolerance && Count < most)
        {
            double least = Math.Max(fineness.Tolerance, worst / RoundSpan);
            for (int index = Count - 1; index >= 0 && Count < most; index--)
            {
                if (errors[index] > least)
                {
                    Split(index, Lattice.For(errors[index], fineness.Tolerance));
                }
            }

            worst = Appraise(out logTotal);
        }

        leastRefitted = fineness.Least;
        if (update is not null)
        {
            DropPiecesBelow(logTotal + Math.Log(fineness.LeastMass));
        }
    }

    /// <summary>Sets each cell's error, and returns the greatest.</summary>
    [MethodImpl(Hot)]
    private double Appraise(out double logTotal)
    {
        double top = double.MinValue;
        for (int index = 0; index < Count; index++)
        {
            top = double.MaxNative(top, cells[index].LogMass);
        }

        // Masses are kept from round to round while their scale will do.
        bool isStale = !(Math.Abs(top - logScale) < 20);
        logScale = isStale ? top : logScale;
        double total = 0;
        double worst = 0;
        for (int index = 0; index < Count; index++)
        {
            Cell* cell = cells + index;
            if (isStale || cell->Mass < 0)
            {
                double drop = cell->LogMass - logScale;
                cell->Mass = drop > -60 ? Math.Exp(drop) : 0;
            }

            total += cell->Mass;
            errors[index] = cell->Mass * cell->Bend;
            worst = double.MaxNative(errors[index], worst);
        }

        Scale(new(errors, Count), 1 / total);
        logTotal = logScale + Math.Log(total);
        return worst / total;
    }

    [MethodImpl(Hot)]
    private void AddComponent(Packed components, int index)
    {
        Cell* cell = Append();
        cell->LogWeight = components.Weight(index);
        cell->Parent = index;
        cell->IsPiece = false;
        components.Mean(index).CopyTo(new(cell->Mean, Size));
        int[] order = Curve.Order;
        Triangles.Pick(components.Covariance(index), order, new(metric, Packed.Triangle(Size)));
        Factor(metric, Size, Rounding);
        for (int column = 0; column < Size; column++)
        {
            for (int row = 0; row < Size; row++)
            {
                cell->Root[(column * Size) + order[row]] = row < column ? 0 : metric[Packed.Triangle(row) + column];
            }
        }

        Measure(cell);
    }

    /// <summary>Replaces a cell with its pieces. They share one root, C(I − (1 − s)ee') for the direction e.</summary>
    [MethodImpl(Hot)]
    private void Split(int index, Lattice lattice)
    {
        Cell whole = cells[index];
        direction[0] = 1;
        if (Reads > 1)
        {
            // The expansion holds only its latest fit.
            Measure(&whole);
            expansion.Steepest(direction);
        }

        Combine(null, 1, whole.Root, direction, Reads, stride, Size);
        double* root = arena.Take<double>(Size * Size);
        Copy(whole.Root, root, Size * Size);
        for (int axis = 0; axis < Reads; axis++)
        {
            Move(root + (axis * Size), (lattice.Width - 1) * direction[axis], stride, root + (axis * Size), Size);
        }

        whole.Root = root;
        double best = AddPiece(&whole, lattice, 0);
        for (int side = -1; side <= 1; side += 2)
        {
            // A surprising observation puts the posterior in the tail, so the lattice follows it out.
            bool isAlive = false;
            for (int place = 1; place <= lattice.Reach || (isAlive && place <= LongestReach); place++)
            {
                double logMass = AddPiece(&whole, lattice, side * place);
                best = double.MaxNative(best, logMass);
                isAlive = logMass > best - TailDrop && logMass - best > lattice.LogWeight(place) - lattice.LogWeight(0) + 1;
            }
        }

        cells[index] = cells[--Count];
        IsSplit = true;
    }

    [MethodImpl(Inline)]
    private double AddPiece(Cell* whole, Lattice lattice, int place)
    {
        Cell* piece = Append(whole->Root);
        piece->LogWeight = whole->LogWeight + lattice.LogWeight(place);
        piece->Parent = whole->Parent;
        piece->IsPiece = true;
        Move(whole->Mean, place * lattice.Spacing, stride, piece->Mean, Size);
        Measure(piece);
        return piece->LogMass;
    }

    [MethodImpl(Hot)]
    private void Measure(Cell* cell)
    {
        int triangle = Packed.Triangle(Outputs);
        expansion.Fit(cell);
        Squares(cell->Residual, metric, Outputs, cell->Slopes, Reads);
        Move(hiding, ownShare, metric, metric, triangle);
        double bend = Outputs > 1 ? expansion.Bend(metric) : cell->Residual[0] / double.MaxNative(metric[0], double.Epsilon);
        cell->Bend = bend / Math.Sqrt(1 + bend);
        cell->Mass = -1;
        cell->LogMass = cell->LogWeight + (update is null ? 0 : update.LogDensity(cell));
    }

    private void DropPiecesBelow(double logMass)
    {
        int kept = 0;
        for (int index = 0; index < Count; index++)
        {
            if (!(cells[index].IsPiece && cells[index].LogMass < logMass))
            {
                errors[kept] = errors[index];
                cells[kept++] = cells[index];
            }
        }

        Count = kept;
    }

    [MethodImpl(Inline)]
    private Cell* Append(double* sharedRoot = null)
    {
        if (Count == capacity)
        {
            Grow();
        }

        Cell* cell = cells + Count++;
        cell->Allot(arena, Size, Outputs, Reads, sharedRoot);
        return cell;
    }

    private void Grow()
    {
        capacity = Math.Max(128, 2 * capacity);
        Cell* moved = arena.Take<Cell>(capacity);
        double* movedErrors = arena.Take<double>(capacity);
        new Span<Cell>(cells, Count).CopyTo(new(moved, Count));
        Copy(errors, movedErrors, Count);
        cells = moved;
        errors = movedErrors;
    }
}
