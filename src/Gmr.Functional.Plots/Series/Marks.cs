namespace Gmr.Functional.Plots;

/// <summary>What is marked over a figure's first panel: events in colour, and the turns that are no events in faint grey.</summary>
internal sealed class Marks(IReadOnlyList<SeriesEvent> events, IReadOnlyList<Turn> turns, int steps)
{
    /// <summary>Only the most prominent get a line, as more would hide the series.</summary>
    private const int MostLines = 20;

    private static readonly OxyColor Shade = OxyColor.FromAColor(36, Palette.Vermilion);
    private static readonly OxyColor Faint = Palette.Tint(Palette.Data, 0.6);

    public static Marks None { get; } = new([], [], 0);

    public static Marks Of(Analysis analysis) => new(analysis.Events, analysis.Turns, analysis.Smoothed.Steps.Count);

    public static (OxyColor Colour, MarkerType Marker, string Name) Style(EventKind kind) => kind switch
    {
        EventKind.Shift => (Palette.Vermilion, MarkerType.Circle, "shift"),
        EventKind.Outlier => (Palette.Green, MarkerType.Triangle, "outlier"),
        EventKind.Slope => (Palette.Colour(5), MarkerType.Square, "slope"),
        EventKind.Episode => (Palette.Vermilion, MarkerType.Diamond, "episode"),
        _ => (Palette.Data, MarkerType.None, "change of noise"),
    };

    /// <param name="model">A figure that has its panels.</param>
    /// <param name="width">Its steps, with any forecast.</param>
    /// <param name="options">For the labels.</param>
    public void AddTo(PlotModel model, int width, SeriesPlotOptions options)
    {
        AddEpisodes(model);
        AddTurns(model);
        SeriesEvent[] lasting =
            [.. events.Where(each => each.Kind != EventKind.Outlier).OrderByDescending(each => each.Prominence).Take(MostLines)];
        bool EndsAtItsLine(SeriesEvent found) => found.Index > 0.9 * width;
        double LabelStart(SeriesEvent found) => found.Index - (EndsAtItsLine(found) ? width / 10.0 : 0);
        foreach ((int rank, SeriesEvent found) in lasting.Index())
        {
            bool isCrowded = lasting.Take(rank).Any(other => Math.Abs(LabelStart(other) - LabelStart(found)) < width / 9.0);
            double place = found.Kind == EventKind.Episode ? found.Index - 0.5 : found.Index;
            LineAnnotation line = Upright(model, place, Style(found.Kind).Colour, LineStyle.Dash);
            line.Text = isCrowded ? null : Canvas.Literal(options.Label(found.Index), 20);
            line.TextHorizontalAlignment = EndsAtItsLine(found) ? HorizontalAlignment.Right : HorizontalAlignment.Left;
            model.Annotations.Add(line);
        }
    }

    private static LineAnnotation Upright(PlotModel model, double place, OxyColor colour, LineStyle style) => new()
    {
        Type = LineAnnotationType.Vertical,
        X = place,
        YAxisKey = model.Axes[1].Key,
        Color = colour,
        TextColor = colour,
        LineStyle = style,
        TextOrientation = AnnotationTextOrientation.Horizontal,
        TextPadding = 4,
        TextMargin = 2,
    };

    /// <summary>Annotations have no place in the legend, so a line of no length stands for them.</summary>
    private static void AddToLegend(PlotModel model, string name, OxyColor colour, double thickness, LineStyle style)
    {
        LineSeries key = Layers.Line(name, colour, thickness, [DataPoint.Undefined], style);
        key.YAxisKey = model.Axes[1].Key;
        model.Series.Add(key);
    }

    private void AddEpisodes(PlotModel model)
    {
        SeriesEvent[] episodes = [.. events.Where(found => found.Kind == EventKind.Episode)];
        foreach (SeriesEvent episode in episodes)
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = episode.Index - 0.5,
                MaximumX = (episode.EndIndex ?? (steps - 1)) + 0.5,
                YAxisKey = model.Axes[1].Key,
                Fill = Shade,
            });
        }

        if (episodes.Length > 0 && !model.Series.Any(layer => layer.Title == "episode"))
        {
            AddToLegend(model, "episode", Shade, 10, LineStyle.Solid);
        }
    }

    private void AddTurns(PlotModel model)
    {
        Turn[] others = [.. turns.Where(turn => !turn.IsAtEvent)];
        foreach (Turn turn in others)
        {
            model.Annotations.Add(Upright(model, turn.Index, Faint, LineStyle.LongDash));
        }

        if (others.Length > 0)
        {
            AddToLegend(model, "turn (a description)", Faint, 1, LineStyle.LongDash);
        }
    }
}
