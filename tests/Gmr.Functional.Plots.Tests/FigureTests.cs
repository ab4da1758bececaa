using System.Globalization;
using System.Xml.Linq;

namespace Gmr.Functional.Plots.Tests;

public class FigureTests
{
    private const string Markup = "<script>&\"x^{2}\u0001";

    private static readonly Mixture Line = Mixture.Univariate([0.5, 0.3, 0.2], [-2, 1, 3], [1, 0.5, 2]);
    private static readonly Mixture Plane = Mixture.Create(Component.Create(1, [0, 0], ImmutableMatrix.Identity(2)), Component.Create(1, [3, 1], ImmutableMatrix.Identity(2)));
    private static readonly StateSpaceModel Model = Structure.Level(0.001).WithShifts(0.01, 25).WithNoise(1).WithOutliers(0.01, 100).ToModel(Mixture.Normal(0, 100));
    private static readonly double[] Jump = [.. Enumerable.Range(0, 60).Select(step => Math.Sin(step * 2.3) + (step >= 30 ? 8 : 0))];

    [Fact]
    public void Every_figure_has_its_title_and_axes_and_keeps_a_users_text_as_text()
    {
        var options = new SeriesPlotOptions { Title = "T" + Markup, XLabel = "X" + Markup, YLabel = "Y" + Markup, Labels = [.. Jump.Select((_, step) => $"<b>{step}")] };
        Assert.All(All(options), figure =>
        {
            Assert.DoesNotContain(XElement.Parse(figure.Svg).Descendants(), element => element.Name.LocalName is "script" or "b");
            Assert.All("TX", letter => Assert.Contains(Texts(figure), text => text.StartsWith(letter + "<script>&\"x^", StringComparison.Ordinal)));
            Assert.DoesNotMatch("NaN|Infinity|∞", figure.Svg);
        });
    }

    [Fact]
    public void Samples_lie_beneath_their_density()
    {
        static int Dots(Figure figure) => XElement.Parse(figure.Svg).Descendants().Count(element => element.Name.LocalName == "ellipse");
        var dots = Mixture.PointMasses(Plane.Sample(70, 1));
        Assert.InRange(Dots(Plot.Samples(dots, Plane)), 70, 71);
        Assert.InRange(Dots(Plot.Reduction(dots, dots.Reduce(2))), 70, 71);
        Assert.Contains("samples (70)", Texts(Plot.Samples(dots.Marginal(0), Line)));
        Assert.DoesNotMatch("NaN|Infinity", Plot.Samples(Mixture.PointMasses([3, 3]), Mixture.Normal(3, 0)).Svg);
    }

    [Fact]
    public void Figures_are_the_same_in_every_locale()
    {
        var invariant = All(null);
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign, CultureInfo.CurrentCulture) = (",", "~", culture);
        Assert.Equal(invariant, All(null));
    }

    [Fact]
    public void A_series_has_three_bands_its_shift_named_and_whole_years_on_its_axis()
    {
        DateTime[] dates = [.. Jump.Select((_, step) => new DateTime(2019, 7, 1).AddMonths(step))];
        var texts = Texts(Plot.Series(Model.Smooth(Jump), new() { Dates = dates, Labels = [.. dates.Select(date => $"{date.Year}-{date.Month:D2}")] }));
        Assert.All(["±1σ", "±2σ", "±3σ", "median", "observed", "shift", "outlier", "probability", "2022-01", "2020", "2024"], word => Assert.Contains(word, texts));
    }

    [Fact]
    public void A_long_series_makes_a_file_of_bounded_size_that_keeps_its_extremes()
    {
        var figure = Plot.Observations(Enumerable.Range(0, 300_000).Select(step => (ImmutableVector)(step == 123_457 ? 5000 : Math.Sin(step))));
        Assert.InRange(figure.Svg.Length, 10_000, 300_000);
        Assert.Contains("5000", Texts(figure));
        Assert.InRange(Plot.Series(Model.Filter(Model.Simulate(20_000, seed: 1).Select(step => step.Observation))).Svg.Length, 10_000, 600_000);
    }

    [Fact]
    public void Degenerate_input_is_drawn_or_refused()
    {
        Assert.All(
            [Plot.Series(Model.Smooth([1.0])), Plot.Series(Model.Smooth([double.NaN, double.NaN])), Plot.Series(Model.Smooth([1e6, 1e6])), Plot.Reduction(Mixture.Normal(1, 0), Mixture.Normal(1, 0))],
            figure => Assert.DoesNotMatch("NaN|Infinity|∞", figure.Svg));
        Assert.Throws<GmrException>(() => Plot.Series(Model.Smooth(Array.Empty<double>())));
        Assert.Throws<GmrException>(() => Plot.Surface(Line));
        Assert.Throws<GmrException>(() => Plot.Divergences([("none", [(1, 0.0)])]));
    }

    [Fact]
    public void A_report_holds_its_events_and_loads_nothing()
    {
        var html = new Page("<i>").Findings(Structure.Level().WithShifts().Analyze(Jump), new() { Labels = [.. Jump.Select((_, step) => $"<a>{step}")] }).Html;
        Assert.Contains("<tr><td>&lt;a&gt;30</td><td>shift</td>", html);
        Assert.Contains("<td>shift probability</td>", html);
        Assert.DoesNotMatch("<i>|<a>|<script|<link|src=|href=|@import", html);
    }

    private static Figure[] All(SeriesPlotOptions? options) =>
    [
        Plot.Densities([(Markup, Line)], options),
        Plot.Contours([(Markup, Plane)], options),
        Plot.Surface(Plane, options),
        Plot.Reduction(Line, Line.Reduce(2), options),
        Plot.Divergences([(Markup, [(1, 0.1), (2, 1e-5)])], options),
        Plot.Series(Model.Smooth(Jump), (options ?? new()) with { Forecast = [.. Model.Forecast(Model.Filter(Jump).Last().State, 5)] }),
        Plot.Series(Model.Filter(Jump), (options ?? new()) with { Coordinate = 0 }),
        Plot.Parts(Structure.Level().Analyze(Jump), options),
        Plot.Bands(Jump, Model.Filter(Jump).Select(step => step.Quantiles(Plot.BandProbabilities)), options),
        Plot.Observations(Jump.Select(value => (ImmutableVector)value), options),
    ];

    private static string[] Texts(Figure figure) => [.. XElement.Parse(figure.Svg).Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];
}
