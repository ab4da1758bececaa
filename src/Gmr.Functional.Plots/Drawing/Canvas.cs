using System.Globalization;
using System.Text;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Gmr.Functional.Plots;

/// <summary>The look that all figures share, and their way out as SVG.</summary>
internal static class Canvas
{
    public static PlotModel New() => new()
    {
        Culture = CultureInfo.InvariantCulture,
        Background = OxyColors.White,
        DefaultFont = "Helvetica",
        DefaultFontSize = 13,
        TitleFontSize = 15,
        TextColor = Palette.Ink,
        PlotAreaBorderThickness = default,
        Padding = new(10, 10, 24, 10),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 24,
                LegendItemSpacing = 18,
                LegendMargin = 2,
                LegendFontSize = 12,
            },
        },
    };

    /// <summary>A linear axis over a range, which is widened if it is a single point.</summary>
    public static LinearAxis Axis(AxisPosition position, string title, double low, double high)
    {
        double room = high - low > 1e-14 * Math.Abs(high) ? 0 : high == 0 ? 1 : Math.Abs(high) / 10;
        LinearAxis axis = Styled(new LinearAxis { Minimum = low - room, Maximum = high + room }, position, title);
        axis.LabelFormatter = value => Tick(value, axis.ActualMajorStep);
        return axis;
    }

    public static TAxis Styled<TAxis>(TAxis axis, AxisPosition position, string title)
        where TAxis : Axis
    {
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.MinorTickSize, axis.MajorTickSize) = (position, Literal(title, 40), position == AxisPosition.Left ? 14 : 8, 0, 4);
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor, axis.ClipTitle) = (LineStyle.Solid, Palette.Ink, Palette.Ink, false);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.IntervalLength) = (LineStyle.Solid, Palette.Grid, position == AxisPosition.Left ? 45 : 75);
        return axis;
    }

    /// <summary>With just the digits that tell it from its neighbours.</summary>
    public static string Tick(double value, double step)
    {
        int digits = (int)Math.Clamp(Math.Log10(Math.Abs(value) / step) + 3, 1, 15);
        double rounded = Math.Abs(value) < step / 1000 ? 0 : double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        bool isPlain = rounded == 0 || (step >= 1e-5 && step < 1e7 && Math.Abs(rounded) < 1e15);
        return rounded.ToString(isPlain ? "#,0.#######" : "0.##############e0", CultureInfo.InvariantCulture).Replace(",", Math.Abs(rounded) < 1e4 ? "" : ",").Replace('-', '−');
    }

    /// <summary>A user's text, cut to length, without what XML forbids, and with OxyPlot's own ^{ } and _{ } markup broken.</summary>
    public static string Literal(string text, int most = 100)
    {
        Rune[] runes = [.. text.EnumerateRunes().Take(most + 1).Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new(' ') : rune)];
        return (string.Concat(runes.Take(most)) + (runes.Length > most ? "…" : "")).Replace("^{", "^\u200B{").Replace("_{", "_\u200B{");
    }

    public static Figure Finish(PlotModel model, PlotOptions? options, string title, int width, int height)
    {
        (title, width, height) = (options?.Title ?? title, options?.Width ?? width, options?.Height ?? height);
        model.Title = Literal(title, width / 8);
        string drawn = new SvgExporter { Width = width, Height = height, IsDocument = false, UseVerticalTextAlignmentWorkaround = true, TextMeasurer = new Ruler() }.ExportToString(model);

        // OxyPlot draws a failure into the picture instead of throwing it.
        if (model.GetLastPlotException() is Exception failure)
        {
            throw new GmrException("figure", $"cannot be drawn: {failure.Message}");
        }

        XElement svg = XElement.Parse(drawn);
        svg.SetAttributeValue("viewBox", $"0 0 {width} {height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("font-family", "Helvetica, Arial, sans-serif");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", model.Title));
        Tidy(svg, $"c{drawn.Aggregate(2166136261u, (hash, symbol) => (hash ^ symbol) * 16777619):x8}");
        return new(title, svg.ToString(SaveOptions.DisableFormatting));
    }

    /// <summary>Gives the clip paths names that no other figure on a page has, and rounds coordinates to a tenth of a pixel.</summary>
    private static void Tidy(XElement svg, string prefix)
    {
        foreach (XAttribute attribute in svg.Descendants().Attributes().ToList())
        {
            switch (attribute.Name.LocalName)
            {
                case "id" or "clip-path":
                    attribute.Value = attribute.Value.Replace("clipPath", prefix);
                    break;
                case "font-family":
                    attribute.Remove();
                    break;
                case "points" or "cx" or "cy":
                    attribute.Value = string.Join(' ', attribute.Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                        .Select(number => double.Parse(number, CultureInfo.InvariantCulture).ToString("0.#", CultureInfo.InvariantCulture)));
                    break;
            }
        }
    }
}
