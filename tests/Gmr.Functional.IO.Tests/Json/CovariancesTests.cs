using System.Globalization;

namespace Gmr.Functional.IO.Tests.Json;

public class CovariancesTests
{
    private const string Two = """ "weights": [1, 1], "means": [[0, 0], [1, 1]] """;
    private const string Three = """ "weights": [1, 1, 1], "means": [[0, 0], [1, 1], [2, 2]] """;

    [Theory]
    [InlineData(Three, "[[1, 2], [3, 4], [5, 6]]", new[] { 5.0, 0, 0, 6 })]
    [InlineData(Three, "[1, 2, 3]", new[] { 3.0, 0, 0, 3 })]
    [InlineData(Three, "[[2, 1], [1, 3]]", new[] { 2.0, 1, 1, 3 })]
    [InlineData(Two, "[[1, 2], [3, 4]]", new[] { 3.0, 0, 0, 4 })]
    [InlineData(Two, "[[1, 5], [5, 1]]", new[] { 5.0, 0, 0, 1 })]
    [InlineData(Two, "[[2, -1], [-1, 3]]", new[] { 2.0, -1, -1, 3 })]
    [InlineData(Two, """[[2, 1], [1, 3]], "covariance_type": "tied" """, new[] { 2.0, 1, 1, 3 })]
    [InlineData(Two, """[[2, 1], [1, 3]], "covariance_type": "diag" """, new[] { 1.0, 0, 0, 3 })]
    [InlineData(""" "weights": [1, 1], "means": [[0], [1]] """, "[[2], [3]]", new[] { 3.0 })]
    [InlineData(""" "weights": [1, 1], "means": [[0], [1]] """, "[[2]]", new[] { 2.0 })]
    public void The_type_is_told_by_the_shape(string rest, string covariances, double[] last) =>
        Assert.Equal(last, Parse(rest, covariances).Components[^1].Covariance.ToArray().Cast<double>());

    [Theory]
    [InlineData(Two, "[[2, 1], [1, 3]]", "add \"covariance_type\"")]
    [InlineData(Three, "[[1, 2, 3], [1, 2, 3]]", "neither diag (3×2) nor tied (2×2)")]
    [InlineData(Three, """[1, 2, 3], "covariance_type": "diag" """, "are not shaped as \"diag\"")]
    [InlineData(Three, """[1, 2, 3], "covariance_type": "round" """, "must be \"full\"")]
    [InlineData(Three, "[[1, 2], [3, -4], [5, 6]]", "component 2")]
    [InlineData(Three, "[[1, 0.5], [0.51, 1]]", "not symmetric")]
    [InlineData(Three, "[[1, 1.001], [1.001, 1]]", "not positive semi-definite")]
    public void What_is_ambiguous_or_beyond_rounding_is_refused(string rest, string covariances, string message) =>
        Assert.Contains(message, Assert.Throws<GmrException>(() => Parse(rest, covariances)).Message);

    [Fact]
    public void An_asymmetry_of_single_precision_is_averaged() =>
        Assert.Equal(1.000002, Parse(Three, "[[2, 1.000004], [1, 2]]").Components[0].Covariance[0, 1], 1e-15);

    /// <summary>A matrix of rank one has zero eigenvalues, which printing moves to either side.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void A_singular_covariance_printed_to_five_digits_is_moved_no_further_than_printing_did(int size)
    {
        double[] factor = [.. Enumerable.Range(1, size).Select(row => Math.Sin(row) * Math.Pow(10, row % 4))];
        var rows = factor.Select(left => $"[{string.Join(',', factor.Select(right => (left * right).ToString("G5", CultureInfo.InvariantCulture)))}]");
        var mixture = Parse($""" "weights": [1], "means": [[{string.Join(',', new int[size])}]] """, $"[[{string.Join(',', rows)}]]");
        var covariance = mixture.Components[0].Covariance;
        Assert.All(Enumerable.Range(0, size * size), at => Assert.Equal(1, covariance[at / size, at % size] / factor[at / size] / factor[at % size], 2e-4));
        Assert.Equal(mixture, MixtureFile.Parse(MixtureFile.Format(mixture)));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("[[1]]")]
    [InlineData("[[1, 0], [0, 1]]")]
    public void A_small_file_of_the_wrong_shapes_takes_little_memory(string covariance)
    {
        static string Many(string item, int count) => string.Join(',', Enumerable.Repeat(item, count));
        var rest = $""" "weights": [{Many("1", 2000)}], "means": [[{Many("0", 512)}],{Many("0", 1999)}] """;
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("component", Assert.Throws<GmrException>(() => Parse(rest, $"[{Many(covariance, 2000)}]")).Place);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
    }

    private static Mixture Parse(string rest, string covariances) => MixtureFile.Parse($"{{{rest}, \"covariances\": {covariances}}}");
}
