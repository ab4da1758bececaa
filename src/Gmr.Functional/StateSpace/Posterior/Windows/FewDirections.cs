using System.Runtime.CompilerServices;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional.Kernels;

/// <summary>
/// A step's terms share most of their past, so they differ in few directions. Their shadows in those directions are
/// enough to choose merges by, and cost the square of the state's size for each term, not its cube for each pair.
/// </summary>
internal static class FewDirections
{
    /// <summary>A direction that is left with this share of the first one's importance is rounding.</summary>
    private const double Exhausted = 1e-20;

    /// <summary>The weighted terms in at most so many coordinates, or null if they do not differ.</summary>
    public static Packed? Shadows(Packed terms, int most)
    {
        Sheet root = Root(Moments.Collapse(terms));
        Sheet differences = Differences(terms);
        Whiten(root, differences);
        Sheet directions = Leading(differences, Importances(terms, differences), most, out int count);
        Unwhiten(root, directions);
        return count == 0 ? null : Project(terms, directions, count);
    }

    /// <summary>Cholesky's factor below the diagonal, and the reciprocals of its pivots on it, with zero for a dependent coordinate.</summary>
    [MethodImpl(Hot)]
    private static Sheet Root(Packed whole)
    {
        Sheet root = new(whole.Dimension, whole.Dimension);
        ReadOnlySpan<double> covariance = whole.Covariance(0);
        for (int row = 0, at = 0; row < root.Rows; row++)
        {
            for (int column = 0; column <= row; column++, at++)
            {
                double left = covariance[at] - Lines.Dot(root[row][..Lines.Padded(column)], root[column]);
                if (column < row)
                {
                    root[row, column] = left * root[column, column];
                }
                else if (left > CovarianceRoot.RankTolerance * covariance[at])
                {
                    root[row, row] = 1 / Math.Sqrt(left);
                }
            }
        }

        return root;
    }

    /// <summary>
    /// Two columns for each term: how its mean differs from the heaviest term's, and the leading direction in which its
    /// covariance does. An event changes a covariance by rank one, and then any column of the change is that direction.
    /// </summary>
    [MethodImpl(Hot)]
    private static Sheet Differences(Packed terms)
    {
        int heaviest = Heaviest(terms);
        Sheet differences = new(terms.Dimension, 2 * terms.Count);
        ReadOnlySpan<double> origin = terms.Covariance(heaviest);
        for (int term = 0; term < terms.Count; term++)
        {
            ReadOnlySpan<double> own = terms.Covariance(term);
            (int pivot, double greatest) = (0, 0);
            for (int row = 0; row < terms.Dimension; row++)
            {
                int at = Packed.At(row, row);
                double change = Math.Abs(own[at] - origin[at]) / (own[at] + origin[at]);
                (pivot, greatest) = change > greatest ? (row, change) : (pivot, greatest);
            }

            double scale = greatest > 0 ? 1 / Math.Sqrt(Math.Abs(own[Packed.At(pivot, pivot)] - origin[Packed.At(pivot, pivot)])) : 0;
            for (int row = 0; row < terms.Dimension; row++)
            {
                differences[row, 2 * term] = terms.Mean(term)[row] - terms.Mean(heaviest)[row];
                differences[row, (2 * term) + 1] = scale * (own[Packed.At(row, pivot)] - origin[Packed.At(row, pivot)]);
            }
        }

        return differences;
    }

    private static int Heaviest(Packed terms)
    {
        int heaviest = 0;
        for (int term = 1; term < terms.Count; term++)
        {
            heaviest = terms.Weight(term) > terms.Weight(heaviest) ? term : heaviest;
        }

        return heaviest;
    }

    /// <summary>Each column counts as much as its term weighs.</summary>
    private static double[] Importances(Packed terms, Sheet differences)
    {
        double[] importances = new double[differences.Stride];
        for (int column = 0; column < 2 * terms.Count; column++)
        {
            importances[column] = terms.Weight(column / 2);
        }

        return importances;
    }

    [MethodImpl(Hot)]
    private static void Whiten(Sheet root, Sheet columns)
    {
        double[] explained = new double[columns.Stride];
        for (int row = 0; row < root.Rows; row++)
        {
            columns.Slice(0, row).Combine(root[row], explained);
            Lines.Add(columns[row], -1, explained);
            Lines.Set(columns[row], root[row, row], columns[row]);
        }
    }

    /// <summary>From directions in the whitened space to the combinations of coordinates that measure along them.</summary>
    [MethodImpl(Hot)]
    private static void Unwhiten(Sheet root, Sheet columns)
    {
        for (int row = root.Rows - 1; row >= 0; row--)
        {
            Lines.Set(columns[row], root[row, row], columns[row]);
            for (int earlier = 0; earlier < row; earlier++)
            {
                Lines.Add(columns[earlier], -root[row, earlier], columns[row]);
            }
        }
    }

    /// <summary>Gram and Schmidt's process, each time on the column of which the most is left.</summary>
    [MethodImpl(Hot)]
    private static Sheet Leading(Sheet columns, double[] importances, int most, out int count)
    {
        Sheet directions = new(columns.Rows, most);
        double[] direction = new double[columns.Rows];
        double[] line = new double[columns.Stride];
        double first = 0;
        for (count = 0; count < most; count++)
        {
            Array.Clear(line);
            for (int row = 0; row < columns.Rows; row++)
            {
                Lines.AddSquares(line, columns[row]);
            }

            int best = 0;
            for (int column = 1; column < line.Length; column++)
            {
                best = importances[column] * line[column] > importances[best] * line[best] ? column : best;
            }

            first = Math.Max(first, importances[best] * line[best]);
            if (!(importances[best] * line[best] > Exhausted * first))
            {
                break;
            }

            double scale = 1 / Math.Sqrt(line[best]);
            for (int row = 0; row < columns.Rows; row++)
            {
                directions[row, count] = direction[row] = scale * columns[row, best];
            }

            columns.Combine(direction, line);
            for (int row = 0; row < columns.Rows; row++)
            {
                Lines.Add(columns[row], -direction[row], line);
            }
        }

        return directions;
    }

    /// <summary>W'ΣW is T + T', where T is the same product with the lower triangle of Σ and half its diagonal.</summary>
    [MethodImpl(Hot)]
    private static Packed Project(Packed terms, Sheet directions, int count)
    {
        Packed shadows = new(terms.Count, count);
        Sheet half = new(count, directions.Stride);
        double[] line = new double[directions.Stride];
        double[] distance = new double[terms.Dimension];
        for (int term = 0; term < terms.Count; term++)
        {
            half.All.Clear();
            for (int row = 0; row < terms.Dimension; row++)
            {
                distance[row] = terms.Mean(term)[row] - terms.Mean(0)[row];
                ReadOnlySpan<double> entries = terms.Covariance(term).Slice(Packed.Triangle(row), row + 1);
                directions.Slice(0, row).Combine(entries, line);
                Lines.Add(line, entries[row] / 2, directions[row]);
                for (int index = 0; index < count; index++)
                {
                    Lines.Add(half[index], directions[row, index], line);
                }
            }

            shadows.Weight(term) = terms.Weight(term);
            directions.Combine(distance, line);
            line.AsSpan(0, count).CopyTo(shadows.Mean(term));
            for (int row = 0, at = 0; row < count; row++)
            {
                for (int column = 0; column <= row; column++)
                {
                    shadows.Covariance(term)[at++] = half[row, column] + half[column, row];
                }
            }
        }

        return shadows;
    }
}
