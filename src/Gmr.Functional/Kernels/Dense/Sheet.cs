using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>A mutable matrix of <see cref="Lines"/>. A symmetric one is stored whole, so that its columns are rows too.</summary>
internal readonly struct Sheet
{
    private readonly double[] data;
    private readonly int start;

    public Sheet(int rows, int columns)
        : this(new double[Numbers(rows, Lines.Padded(columns))], 0, rows, Lines.Padded(columns))
    {
    }

    private Sheet(double[] data, int start, int rows, int stride)
    {
        this.data = data;
        this.start = start;
        Rows = rows;
        Stride = stride;
    }

    public int Rows { get; }

    public int Stride { get; }

    /// <summary>About how many rows fit in half of a first-level cache.</summary>
    public int RowsInCache => Math.Max(1, 2048 / Stride);

    public Span<double> All
    {
        [MethodImpl(Inline)]
        get => new(data, start, Rows * Stride);
    }

    public Span<double> this[int row]
    {
        [MethodImpl(Inline)]
        get => new(data, start + (row * Stride), Stride);
    }

    public ref double this[int row, int column]
    {
        [MethodImpl(Inline)]
        get => ref data[start + (row * Stride) + column];
    }

    /// <summary>Some of the rows, not copied.</summary>
    [MethodImpl(Inline)]
    public Sheet Slice(int first, int rows) => new(data, start + (first * Stride), rows, Stride);

    public Sheet Copy() => new(All.ToArray(), 0, Rows, Stride);

    /// <summary>Becomes the symmetric matrix with this lower triangle.</summary>
    [MethodImpl(Hot)]
    public void Unpack(ReadOnlySpan<double> triangle)
    {
        for (int row = 0, at = 0; row < Rows; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                this[row, column] = this[column, row] = triangle[at++];
            }
        }
    }

    /// <summary>into = the rows, each times its weight.</summary>
    [MethodImpl(Hot)]
    public void Combine(ReadOnlySpan<double> weights, Span<double> into)
    {
        // Four sums in registers, as one alone would wait for itself.
        int width = Vector<double>.Count;
        ref double corner = ref MemoryMarshal.GetReference(All);
        weights = weights[..Rows];
        int at = 0;
        for (; at + (4 * width) <= Stride; at += 4 * width)
        {
            Vector<double> first = default, second = default, third = default, fourth = default;
            ref double entry = ref Unsafe.Add(ref corner, at);
            for (int row = 0; row < weights.Length; row++)
            {
                Vector<double> weight = new(weights[row]);
                nuint place = (nuint)(row * Stride);
                first = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref entry, place), first);
                second = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref entry, place + (nuint)width), second);
                third = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref entry, place + (nuint)(2 * width)), third);
                fourth = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref entry, place + (nuint)(3 * width)), fourth);
            }

            first.CopyTo(into[at..]);
            second.CopyTo(into[(at + width)..]);
            third.CopyTo(into[(at + (2 * width))..]);
            fourth.CopyTo(into[(at + (3 * width))..]);
        }

        for (; at < Stride; at += width)
        {
            Vector<double> sum = default;
            for (int row = 0; row < weights.Length; row++)
            {
                sum = Vector.MultiplyAddEstimate(new(weights[row]), Vector.LoadUnsafe(ref corner, (nuint)((row * Stride) + at)), sum);
            }

            sum.CopyTo(into[at..]);
        }
    }

    [MethodImpl(Inline)]
    public void Combine(ReadOnlySpan<SparseMatrix.Entry> weights, Span<double> into)
    {
        if (weights.IsEmpty)
        {
            into.Clear();
            return;
        }

        Lines.Set(into, weights[0].Value, this[weights[0].Column]);
        foreach (SparseMatrix.Entry entry in weights[1..])
        {
            Lines.Add(into, entry.Value, this[entry.Column]);
        }
    }

    /// <summary>Adds factor × vv'.</summary>
    [MethodImpl(Hot)]
    public void AddSquare(double factor, ReadOnlySpan<double> vector)
    {
        for (int row = 0; row < Rows; row++)
        {
            Lines.Add(this[row], factor * vector[row], vector);
        }
    }

    /// <summary>Adds a × uu' + b × vv' to these rows of a square, which begin at its row <paramref name="first"/>.</summary>
    [MethodImpl(Hot)]
    public void AddSquares(int first, double a, ReadOnlySpan<double> u, double b, ReadOnlySpan<double> v)
    {
        ref double entry = ref MemoryMarshal.GetReference(All);
        ref double left = ref MemoryMarshal.GetReference(u[..Stride]);
        ref double right = ref MemoryMarshal.GetReference(v[..Stride]);
        for (int row = 0; row < Rows; row++, entry = ref Unsafe.Add(ref entry, Stride))
        {
            Vector<double> ofLeft = new(a * u[first + row]);
            Vector<double> ofRight = new(b * v[first + row]);
            for (nuint at = 0; at < (nuint)Stride; at += (nuint)Vector<double>.Count)
            {
                Vector<double> sum = Vector.MultiplyAddEstimate(ofLeft, Vector.LoadUnsafe(ref left, at), Vector.LoadUnsafe(ref entry, at));
                Vector.MultiplyAddEstimate(ofRight, Vector.LoadUnsafe(ref right, at), sum).StoreUnsafe(ref entry, at);
            }
        }
    }

    /// <summary>s'As, for a square sheet A.</summary>
    [MethodImpl(Inline)]
    public double Square(ReadOnlySpan<SparseMatrix.Entry> sparse)
    {
        double sum = 0;
        foreach (SparseMatrix.Entry entry in sparse)
        {
            sum += entry.Value * Lines.Dot(sparse, this[entry.Column]);
        }

        return sum;
    }

    /// <summary>Adds factor × (sv' + vs') to a square sheet.</summary>
    [MethodImpl(Hot)]
    public void AddCross(double factor, ReadOnlySpan<SparseMatrix.Entry> sparse, ReadOnlySpan<double> vector)
    {
        foreach (SparseMatrix.Entry entry in sparse)
        {
            double scale = factor * entry.Value;
            Lines.Add(this[entry.Column], scale, vector);
            for (int row = 0; row < Rows; row++)
            {
                this[row, entry.Column] += scale * vector[row];
            }
        }
    }

    /// <summary>Adds factor × ss'.</summary>
    [MethodImpl(Inline)]
    public void AddSquare(double factor, ReadOnlySpan<SparseMatrix.Entry> sparse)
    {
        foreach (SparseMatrix.Entry entry in sparse)
        {
            Lines.Add(this[entry.Column], factor * entry.Value, sparse);
        }
    }

    /// <summary>No update corrects the part of rounding that is not symmetric, so a long scan must remove it now and then.</summary>
    [MethodImpl(Hot)]
    public void SymmetriseAt(int step)
    {
        const int Every = 16;
        for (int row = 1; row < Rows && step % Every == 0; row++)
        {
            for (int column = 0; column < row; column++)
            {
                this[row, column] = this[column, row] = (this[row, column] + this[column, row]) / 2;
            }
        }
    }

    private static int Numbers(int rows, int stride) => (long)rows * stride <= Limits.Numbers
        ? rows * stride
        : throw new GmrException("workspace", "would pass 2 GiB; use a shorter series or fewer coordinates");
}
