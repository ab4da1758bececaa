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
    [MethodImpl(Hot)]
    public static Packed? Shadows(Packed terms, int most)
    {
        int size = terms.Dimension;
        Span<double> root = Moments.Collapse(terms).Covariance(0);
        Triangles.TryFactor(root, size, Triangles.RankTolerance);
        Sheet differences = Differences(terms);
        for (int row = 0; row < differences.Rows; row++)
        {
            Triangles.Whiten(root, differences[row][..size]);
        }

        Sheet leading = Leading(differences, terms, most);
        Sheet directions = new(size, most);
        for (int index = 0; index < leading.Rows; index++)
        {
            // From a direction in the whitened space to the combination of coordinates that measures along it.
            Triangles.SolveTransposed(root, leading[index][..size]);
            for (int row = 0; row < size; row++)
            {
                directions[row, index] = leading[index, row];
            }
        }

        return leading.Rows == 0 ? null : Project(terms, directions, leading.Rows);
    }

    /// <summary>
    /// Two rows for each term: how its mean differs from the heaviest term's, and the leading direction in which its
    /// covariance does. An event changes a covariance by rank one, and then any column of the change is that direction.
    /// </summary>
    [MethodImpl(Hot)]
    private static Sheet Differences(Packed terms)
    {
        int heaviest = terms.Heaviest();
        Sheet differences = new(2 * terms.Count, terms.Dimension);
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
                differences[2 * term, row] = terms.Mean(term)[row] - terms.Mean(heaviest)[row];
                differences[(2 * term) + 1, row] = scale * (own[Packed.At(row, pivot)] - origin[Packed.At(row, pivot)]);
            }
        }

        return differences;
    }

    /// <summary>Gram and Schmidt's process, each time on the row of which the most is left, counted by its term's weight.</summary>
    [MethodImpl(Hot)]
    private static Sheet Leading(Sheet rows, Packed terms, int most)
    {
        Sheet directions = new(most, terms.Dimension);
        double first = 0;
        for (int count = 0; count < most; count++)
        {
            (int best, double greatest) = (0, 0);
            for (int row = 0; row < rows.Rows; row++)
            {
                double importance = terms.Weight(row / 2) * Lines.Dot(rows[row], rows[row]);
                (best, greatest) = importance > greatest ? (row, importance) : (best, greatest);
            }

            first = Math.Max(first, greatest);
            if (!(greatest > Exhausted * first))
            {
                return directions.Slice(0, count);
            }

            Lines.Set(directions[count], 1 / Math.Sqrt(Lines.Dot(rows[best], rows[best])), rows[best]);
            for (int row = 0; row < rows.Rows; row++)
            {
                Lines.Add(rows[row], -Lines.Dot(rows[row], directions[count]), directions[count]);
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
