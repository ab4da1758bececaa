using System.Globalization;
using System.Xml.Linq;

namespace Gmr.Functional.Plots.Tests;

public class TrackTests
{
    private static readonly Mixture Round = Mixture.Normal([0, 0], ImmutableMatrix.Identity(2));
    private static readonly StateSpaceModel Seen = StateSpaceModel.Create(ImmutableMatrix.Identity(2), ImmutableMatrix.Identity(2), Round, Round, Round);

    /// <summary>The centres of the marks in the colour of readings, less the legend's.</summary>
    private static (double X, double Y)[] Readings(Figure figure) =>
    [
        .. XElement.Parse(figure.Svg).Descendants().Where(mark => mark.Name.LocalName == "ellipse" && $"{mark.Attribute("style")}".Contains("213,94,0"))
            .Select(mark => (double.Parse(mark.Attribute("cx")!.Value, CultureInfo.InvariantCulture), double.Parse(mark.Attribute("cy")!.Value, CultureInfo.InvariantCulture)))
            .SkipLast(1),
    ];

    [Theory]
    [InlineData(100, 10)]
    [InlineData(10, 100)]
    public void A_unit_is_as_long_across_as_up(double across, double up)
    {
        var marks = Readings(Plot.Track(Seen.Filter([[0, 0], [across, up]])));
        Assert.Equal(1, (marks[1].X - marks[0].X) / across / ((marks[0].Y - marks[1].Y) / up), 0.01);
    }

    [Fact]
    public void A_radars_readings_lie_where_the_same_positions_read_directly_do()
    {
        ImmutableVector[] places = [[1, 2], [-3, 1], [0, -2]];
        RangeBearing radar = new(0, 1, OriginX: 500, OriginY: -300);
        var polar = Seen.WithSensor(radar, Mixture.Normal([0, 0], ImmutableMatrix.Diagonal(1, 1 / 340_000.0)));
        Assert.Equal(
            Readings(Plot.Track(Seen.Filter(places))), Readings(Plot.Track(polar.Filter(places.Select(place => radar.Apply(place))))),
            (direct, found) => double.Hypot(direct.X - found.X, direct.Y - found.Y) < 1);
    }

    [Fact]
    public void One_step_clutter_truth_and_a_forecast_can_be_drawn()
    {
        var step = Seen.PdaStep(Seen.Start(), [[0.1, 0], [1, 2]], new(0.9, 0.01));
        var figure = Plot.Track([step], new() { Title = "<b>", Truth = [[0, 0], [1, 1]], Forecast = [.. Seen.Forecast(step.State, 2)] });
        Assert.All(new[] { "clutter", "truth", "forecast", "&lt;b&gt;" }, text => Assert.Contains(text, figure.Svg));
        Assert.DoesNotMatch("NaN|Infinity", figure.Svg + Plot.Track(Seen.Filter([[double.NaN, double.NaN]])).Svg);
    }

    [Fact]
    public void A_state_of_one_coordinate_has_no_track()
    {
        var line = StateSpaceModel.Create(1, 1, Mixture.Normal(0, 1), Mixture.Normal(0, 1), Mixture.Normal(0, 1));
        Assert.Contains("needs two coordinates", Assert.Throws<GmrException>(() => Plot.Track(line.Filter([1.0]))).Cause);
        Assert.DoesNotContain("Track", new Page("").Findings(line.Smooth([1.0])).Html);
        Assert.Contains("95% ellipses", new Page("").Findings(Seen.Smooth([[1, 2]])).Html);
    }
}
