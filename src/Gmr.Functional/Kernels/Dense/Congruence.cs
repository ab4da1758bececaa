using System.Numerics;
using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// S ↦ FSF' for a square F. A model's F is a few diagonals, rows and columns, and is held as those, so that the whole
/// product is vector arithmetic of about the square of its size.
/// </summary>
internal sealed class Congruence
{
    /// <summary>A row or a column with more entries than this is taken whole.</summary>
    private const int Few = 3;

    private readonly (int Index, double[] Line)[] rows;
    private readonly (int Index, double[] Line)[] columns;

    /// <summary>They are taken two at a time, and lines of zeros make up one whole pair or more.</summary>
    private readonly (int Offset, double[] Line)[] diagonals;

    public Congruence(SparseMatrix matrix)
    {
        Matrix = matrix;
        int[] heights = new int[matrix.Rows];
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (SparseMatrix.Entry entry in matrix[row].Length > Few ? [] : matrix[row])
            {
                heights[entry.Column]++;
            }
        }

        Dictionary<int, double[]> byRow = [];
        Dictionary<int, double[]> byColumn = [];
        Dictionary<int, double[]> byOffset = [];
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (SparseMatrix.Entry entry in matrix[row])
            {
                if (matrix[row].Length > Few)
                {
                    LineOf(byRow, row)[entry.Column] = entry.Value;
                }
                else if (heights[entry.Column] > Few)
                {
                    LineOf(byColumn, entry.Column)[row] = entry.Value;
                }
                else
                {
                    LineOf(byOffset, entry.Column - row)[row] = entry.Value;
                }
            }
        }

        rows = Listed(byRow);
        columns = Listed(byColumn);
        int lacking = byOffset.Count == 0 ? 2 : byOffset.Count % 2;
        diagonals = [.. Listed(byOffset), .. Enumerable.Repeat((0, Lines.New(matrix.Rows)), lacking)];
    }

    public SparseMatrix Matrix { get; }

    /// <summary>Room for FS, with a row of zeros on either side for the diagonals to run into.</summary>
    public static Sheet Workspace(int size) => new(size + 2, size);

    /// <summary>into = F × from × F'. They may be the same sheet.</summary>
    [MethodImpl(Hot)]
    public void Apply(Sheet from, Sheet into, Sheet workspace)
    {
        for (int row = 0; row < into.Rows; row++)
        {
            from.Combine(Matrix[row], workspace[row + 1]);
        }

        for (int row = 0; row < into.Rows; row++)
        {
            Span<double> half = workspace[row + 1];
            Span<double> result = into[row];
            for (int first = 0; first < diagonals.Length; first += 2)
            {
                AddDiagonals(result, ref half[0], diagonals[first], diagonals[first + 1], isFirst: first == 0);
            }

            foreach ((int column, double[] line) in columns)
            {
                Lines.Add(result, half[column], line);
            }

            foreach ((int other, double[] line) in rows)
            {
                result[other] = Lines.Dot(line, half);
            }
        }
    }

    [MethodImpl(Inline)]
    private static void AddDiagonals(
        Span<double> result, ref double half, (int Offset, double[] Line) one, (int Offset, double[] Line) other, bool isFirst)
    {
        ref double sum = ref result[0], a = ref one.Line[0], b = ref other.Line[0];
        ref double x = ref Unsafe.Add(ref half, one.Offset), y = ref Unsafe.Add(ref half, other.Offset);
        for (nuint at = 0; at < (nuint)result.Length; at += (nuint)Vector<double>.Count)
        {
            Vector<double> part = isFirst ? default : Vector.LoadUnsafe(ref sum, at);
            part = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, at), Vector.LoadUnsafe(ref x, at), part);
            Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref b, at), Vector.LoadUnsafe(ref y, at), part).StoreUnsafe(ref sum, at);
        }
    }

    private static (int, double[])[] Listed(Dictionary<int, double[]> lines) => [.. lines.Select(pair => (pair.Key, pair.Value))];

    private double[] LineOf(Dictionary<int, double[]> lines, int key) =>
        lines.TryGetValue(key, out double[]? line) ? line : lines[key] = Lines.New(Matrix.Rows);
}
