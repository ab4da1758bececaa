using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Triangles;
using static Gmr.Functional.Kernels.Vectors;

namespace Gmr.Functional;

/// <summary>A log-weighted mixture as cells on which a function is nearly linear, and what the scans need of them.</summary>
internal abstract class Covering : IDisposable
{
    public abstract int Count { get; }

    /// <summary>Whether any component had to be split.</summary>
    public abstract bool IsSplit { get; }

    /// <param name="components">The mixture, with log-weights.</param>
    /// <param name="curve">The function.</param>
    /// <param name="noise">What is added to the function, with plain weights.</param>
    /// <param name="observation">What that sum was seen to be; empty if it was not seen.</param>
    /// <param name="fineness">How far to split.</param>
    public static Covering Of(Packed components, Curve curve, Packed noise, ReadOnlySpan<double> observation, Fineness fineness) =>
        IsScalar(components, curve, noise, observation)
            ? new Covering<ScalarShape>(components, curve, noise, observation, fineness)
            : new Covering<AnyShape>(components, curve, noise, observation, fineness);

    /// <summary>The component that a cell is, or is a piece of.</summary>
    public abstract int ParentOf(int index);

    /// <summary>The function's value on each cell, as log-weighted Gaussians.</summary>
    /// <param name="isTransition">
    /// Its angles are then coordinates of the state, and go on from where they were without a jump.
    /// </param>
    public abstract Packed Images(bool isTransition);

    /// <summary>
    /// Every cell given the observation, with log-weights that include its density: the cells for each noise component in turn.
    /// </summary>
    public abstract Packed Updated();

    /// <summary>Each cell with a transition's linear fit on it.</summary>
    public abstract LinearPiece[] Pieces();

    public abstract void Dispose();

    private static bool IsScalar(Packed components, Curve curve, Packed noise, ReadOnlySpan<double> observation)
    {
        bool isScalar = components.Dimension == 1 && curve is { Reads: 1, Width: 1, Angles: [] };
        for (int index = 0; index < noise.Count && isScalar && !observation.IsEmpty; index++)
        {
            isScalar = noise.Covariance(index)[0] > 0;
        }

        return isScalar;
    }
}

/// <inheritdoc/>
internal sealed unsafe class Covering<TShape> : Covering
    where TShape : struct, IShape
{
    /// <summary>What follows a transition sees its bend only through the cell's own spread, so a share of that hides it.</summary>
    private const double SpreadThatHides = 0.01;

    /// <summary>An observation resolves a bend down to its noise. This share of the spread only keeps a noiseless one finite.</summary>
    private const double SpreadBelowAnyNoise = 1e-8;

    private readonly Arena arena = Arena.Rent();
    private readonly Curve curve;
    private readonly Splitter<TShape> cells;
    private readonly CellUpdate<TShape>? update;

    public Covering(Packed components, Curve curve, Packed noise, ReadOnlySpan<double> observation, Fineness fineness)
    {
        this.curve = curve;
        Size = components.Dimension;
        Outputs = curve.Rows.Length;
        update = observation.IsEmpty ? null : new(curve, noise, observation, arena);
        cells = new(curve, noise.Covariance(Sharpest(noise)), update is null ? SpreadThatHides : SpreadBelowAnyNoise, update, arena);
        cells.Cover(components, fineness);
    }

    private int Size { [MethodImpl(Jit.Inline)] get => TShape.Known(field); init; }

    private int Outputs { [MethodImpl(Jit.Inline)] get => TShape.Known(field); init; }

    public override int Count => cells.Count;

    public override bool IsSplit => cells.IsSplit;

    public override int ParentOf(int index) => cells[index]->Parent;

    [MethodImpl(Jit.Hot)]
    public override Packed Images(bool isTransition)
    {
        Packed images = new(Count, Outputs);
        fixed (double* first = images.Data)
        {
            double* record = first;
            for (int index = 0; index < Count; index++, record += images.Stride)
            {
                Cell* cell = cells[index];
                record[0] = cell->LogWeight;
                Copy(cell->Value, record + 1, Outputs);
                Squares(cell->Residual, record + 1 + Outputs, Outputs, cell->Slopes, curve.Reads);
                foreach (int row in isTransition ? curve.Angles : [])
                {
                    record[1 + row] = cell->Mean[row] + Curve.Wrap(cell->Value[row] - cell->Mean[row]);
                }
            }
        }

        return images;
    }

    [MethodImpl(Jit.Hot)]
    public override Packed Updated()
    {
        Limits.RequireRoom("one step's terms", (long)Count * update!.Components, Size);
        Packed terms = new(Count * update.Components, Size);
        fixed (double* first = terms.Data)
        {
            double* record = first;
            for (int component = 0; component < update.Components; component++)
            {
                for (int index = 0; index < Count; index++, record += terms.Stride)
                {
                    cells.Update(index, component, record);
                }
            }
        }

        return terms;
    }

    public override LinearPiece[] Pieces()
    {
        Packed images = Images(isTransition: true);
        LinearPiece[] pieces = new LinearPiece[Count];
        for (int index = 0; index < Count; index++)
        {
            Cell* cell = cells[index];
            Packed image = images.Pick([index]);
            image.Weight(0) = 1;
            new Span<double>(cell->Residual, Packed.Triangle(Outputs)).CopyTo(image.Covariance(0));
            double[] mean = new Span<double>(cell->Mean, Size).ToArray();
            pieces[index] = new(cell->LogWeight, cell->Parent, mean, Columns(cell->Root, Size), Columns(cell->Slopes, curve.Reads), image);
        }

        return pieces;
    }

    public override void Dispose() => arena.Dispose();

    /// <summary>The component whose density has the highest peak, going by its variances.</summary>
    private static int Sharpest(Packed noise)
    {
        int sharpest = 0;
        double highest = double.NegativeInfinity;
        for (int index = 0; index < noise.Count && noise.Count > 1; index++)
        {
            double height = 2 * Math.Log(noise.Weight(index));
            for (int row = 0; row < noise.Dimension; row++)
            {
                height -= Math.Log(Math.Max(noise.Covariance(index)[Packed.At(row, row)], double.Epsilon));
            }

            sharpest = height > highest ? index : sharpest;
            highest = Math.Max(highest, height);
        }

        return sharpest;
    }

    /// <summary>A square matrix that starts with these columns.</summary>
    private ImmutableMatrix Columns(double* columns, int count) =>
        ImmutableMatrix.Of(Size, Size, (row, column) => column < count ? columns[(column * Size) + row] : 0);
}
