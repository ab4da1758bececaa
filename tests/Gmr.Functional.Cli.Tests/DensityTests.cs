using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class DensityTests : Workbench
{
    private static readonly ImmutableVector[] Points =
        [.. Mixture.Univariate([2, 1], [0, 9], [1, 2]).Joint(Mixture.Normal(50, 4)).Sample(300, 1)];

    private static string Rows(Func<ImmutableVector, int, FormattableString> row) =>
        string.Concat(Points.Select((point, index) => row(point, index).ToString(CultureInfo.InvariantCulture) + "\n"));

    [Fact]
    public void The_result_is_the_librarys_and_no_column_is_taken_for_a_time()
    {
        string table = "time,year\n" + Rows((point, _) => $"{point[0]},{point[1]}");
        var fit = MixtureFile.Parse(Gmr("density - --format json", table));
        Assert.Equal((2, Mixture.FromSamples(Points)), (fit.Count, fit));
        Assert.Equal(Points.Average(point => fit.LogDensity(point)), (double)Json("density -", table)["samples"]!["meanLogDensity"]!, 1e-12);
        Assert.StartsWith("Fitted 3 components to 300 samples of time, year.", Gmr("density - --to 3", table));
        Assert.Matches(@"\Acomponent,weight,mean_1,covariance_1_1\n1,1,[\d.]+,[\d.]+\n\z", Gmr("density - --to 1 --columns year -f csv", table));
    }

    [Theory]
    [InlineData("--weights N")]
    [InlineData("--weights 1")]
    [InlineData("--weights n --columns x,y")]
    public void A_column_may_hold_the_weights(string options) => Assert.Equal(
        Mixture.FromSamples(Points, 2, Points.Select((_, index) => index % 4.0)),
        MixtureFile.Parse(Gmr($"density - --to 2 -f json {options}", "n,x,y\n" + Rows((point, index) => $"{index % 4},{point[0]},{point[1]}"))));

    [Fact]
    public void A_kernel_estimate_may_be_reduced_and_drawn()
    {
        string table = Rows((point, _) => $"{point[0]}");
        var kernels = Mixture.KernelEstimate(Points.Select(point => point[0]));
        Assert.Equal(kernels, MixtureFile.Parse(Gmr("density - --kernel -f json", table)));
        Assert.Equal(kernels.Reduce(4), MixtureFile.Parse(Gmr("density - --kernel --to 4 -f json --report ./page.html", table)));
        Assert.Contains("samples (300)", Get("page.html"));
    }

    [Fact]
    public void What_is_left_out_or_flat_is_said()
    {
        var outcome = Run("density - --plot ./flat.svg", "a,b\n1,7\n2,7\n,7\n4,7\n");
        Assert.Equal(0, outcome.Code);
        Assert.Contains("left out 1 row", outcome.Error);
        Assert.Contains("singular", outcome.Error);
    }

    [Fact]
    public void Samples_that_allow_no_fit_are_refused()
    {
        Assert.Contains("no spread", Refusal("density -", "a\n3\n3\n3\n"));
        Assert.Contains("line 3: the weight is -2", Refusal("density - --weights w", "a,w\n1,1\n2,-2\n"));
        Assert.Contains("no column of numbers \"v\"", Refusal("density - --weights v", "a,w\n1,1\n2,2\n"));
        Assert.Contains("beside the weights", Refusal("density - --weights w", "w\n1\n2\n"));
    }
}
