using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Gmr.Functional.IO;

/// <summary>
/// Covariances that were computed in single precision or printed to five digits, and so are not quite symmetric or definite.
/// </summary>
internal static class Rounding
{
    /// <summary>
    /// How far five digits can move a correlation: by half a unit in the last place of the entry, and as much for the variances.
    /// </summary>
    private const double Printed = 1e-4;

    /// <summary>In correlation units. Inverting a matrix in single precision loses digits in proportion to its condition.</summary>
    private const double Asymmetry = 1e-3;

    /// <summary>The mixture. If it is refused as it stands, each covariance that is valid but for rounding is first mended.</summary>
    public static Mixture Forgive(List<double> weights, List<ImmutableVector> means, List<ImmutableMatrix> covariances)
    {
        try
        {
            return Mixture.Multivariate(weights, means, covariances);
        }
        catch (GmrException)
        {
            // Tied covariances are one matrix many times over.
            Dictionary<ImmutableMatrix, ImmutableMatrix> mended = new(ReferenceEqualityComparer.Instance);
            return Mixture.Multivariate(weights, means, covariances.ConvertAll(
                each => mended.GetValueOrDefault(each) ?? (mended[each] = Mended(each) ?? each)));
        }
    }

    /// <summary>
    /// The mean of the matrix and its transpose, with any negative eigenvalue of its correlations raised to zero and its variances
    /// kept; or null if rounding cannot explain what is wrong.
    /// </summary>
    public static ImmutableMatrix? Mended(ImmutableMatrix covariance)
    {
        Matrix<double> given = covariance.ToMathNet();
        if (given.RowCount != given.ColumnCount || given.Diagonal().Minimum() < 0)
        {
            return null;
        }

        Vector<double> deviations = given.Diagonal().PointwiseSqrt();
        Matrix<double> InUnits(Matrix<double> matrix) => matrix.MapIndexed(
            (row, column, value) => value == 0 ? 0 : value / deviations[row] / deviations[column], Zeros.Include);
        Matrix<double> symmetric = (given / 2) + (given.Transpose() / 2);
        Matrix<double> correlation = InUnits(symmetric);
        correlation = (correlation + correlation.Transpose()) / 2;
        if (!InUnits(given - given.Transpose()).ForAll(gap => Math.Abs(gap) <= Asymmetry)
            || !correlation.ForAll(value => Math.Abs(value) < 2))
        {
            return null;
        }

        Evd<double> spectrum = correlation.Evd(Symmetricity.Symmetric);
        double least = spectrum.D.Diagonal().Minimum();
        if (least >= 0 || least < -Printed * given.RowCount)
        {
            return least >= 0 ? symmetric : null;
        }

        Matrix<double> clipped = (spectrum.EigenVectors * spectrum.D.PointwiseMaximum(0)).TransposeAndMultiply(spectrum.EigenVectors);
        double Scale(int row) => deviations[row] == 0 ? 0 : deviations[row] / Math.Sqrt(clipped[row, row]);
        return clipped.MapIndexed(
            (row, column, value) => row == column ? given[row, row] : value * Scale(row) * Scale(column), Zeros.Include);
    }
}
