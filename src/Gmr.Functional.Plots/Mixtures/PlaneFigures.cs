namespace Gmr.Functional.Plots;

/// <summary>The density of the first two coordinates, from above and in perspective.</summary>
internal static class PlaneFigures
{
    private const int ContourCells = 110;
    private const int SurfaceCells = 44;

    /// <summary>The shares of the first mixture's mass that its contours enclose.</summary>
    private static readonly double[] Enclosed = [0.99, 0.95, 0.85, 0.7, 0.5, 0.3, 0.1];

    public static Figure Contours((string Name, Mixture Mixture)[] layers, PlotOptions? options, params ScatterSeries[] beneath)
    {
        Mixture[] planes = [.. layers.Select(layer => Plane(layer.Mixture))];
        (double[] xs, double[] ys) = (Grid(planes, 0, ContourCells, 5e-4), Grid(planes, 1, ContourCells, 5e-4));
        PlotModel model = Canvas.New();
        Array.ForEach(beneath, model.Series.Add);
        double[]? levels = null;
        for (int index = 0; index < planes.Length; index++)
        {
            double[,] heights = Heights(planes[index], xs, ys);
            levels ??= Levels(heights);

            // Contours are traced in grid units, since OxyPlot joins their pieces by an absolute tolerance.
            double[] cells = CurveFigures.Grid(0, ContourCells, ContourCells);
            model.Series.Add(new ContourSeries
            {
                ColumnCoordinates = cells,
                RowCoordinates = cells,
                XAxisKey = "cellsAcross",
                YAxisKey = "cellsUp",
                Data = heights,
                ContourLevels = levels,
                LabelStep = int.MaxValue,
                LabelFormatString = " ",
                LabelBackground = OxyColors.Undefined,
                Color = Palette.Colour(index),
                LineStyle = Palette.Dash(index),
                StrokeThickness = 1.2,
            });
            model.Series.Add(Layers.Line(layers[index].Name, Palette.Colour(index), 1.2, [], Palette.Dash(index)));
        }

        IEnumerable<DataPoint> centres = planes[^1].Components.Take(200).Select(part => new DataPoint(part.Mean[0], part.Mean[1]));
        ScatterSeries means = Layers.Dots($"means of {layers[^1].Name}", OxyColors.Automatic, MarkerType.Plus, 4, centres);
        (means.MarkerStroke, means.MarkerStrokeThickness) = (Palette.Colour(planes.Length - 1), 1.5);
        model.Series.Add(means);
        model.AddAxes(options, ("x₁", xs[0], xs[^1]), ("x₂", ys[0], ys[^1]));
        model.Axes.Add(Hidden(AxisPosition.Bottom, 0, ContourCells, "cellsAcross"));
        model.Axes.Add(Hidden(AxisPosition.Left, 0, ContourCells, "cellsUp"));
        return Canvas.Finish(model, options, "Contours enclosing 10% to 99% of the mass", 560, 580);
    }

    /// <summary>OxyPlot has no surfaces, so the cells are projected here and painted from the back.</summary>
    public static Figure Surface(Mixture mixture, PlotOptions? options)
    {
        Mixture[] plane = [Plane(mixture)];
        (double[] xs, double[] ys) = (Grid(plane, 0, SurfaceCells, 4e-3), Grid(plane, 1, SurfaceCells, 4e-3));
        double[,] heights = Heights(plane[0], xs, ys);
        double top = Math.Max(heights.Cast<double>().Max(), double.Epsilon);
        DataPoint Corner(int across, int back) =>
            Project((double)across / SurfaceCells, (double)back / SurfaceCells, heights[across, back] / top);
        PlotModel model = Canvas.New();
        for (int cell = (SurfaceCells * SurfaceCells) - 1; cell >= 0; cell--)
        {
            (int back, int across) = Math.DivRem(cell, SurfaceCells);
            PolygonAnnotation tile = new()
            {
                Fill = Palette.Tint(Palette.Blue, 0.03 + (0.75 * Math.Sqrt(heights[across, back] / top))),
                Stroke = OxyColor.FromRgb(0x2B, 0x4A, 0x60),
                StrokeThickness = 0.3,
            };
            tile.Points.AddRange([Corner(across, back), Corner(across + 1, back), Corner(across + 1, back + 1), Corner(across, back + 1)]);
            model.Annotations.Add(tile);
        }

        Ruler(model, options?.XLabel ?? "x₁", xs[0], xs[^1], share => Project(share, 0, 0), new(5, 14));
        Ruler(model, options?.YLabel ?? "x₂", ys[0], ys[^1], share => Project(0, share, 0), new(-16, 9));
        Ruler(model, "density", 0, top, share => Project(0, 1, share), new(-26, -3));
        model.Axes.Add(Hidden(AxisPosition.Bottom, -0.78, 0.9, null));
        model.Axes.Add(Hidden(AxisPosition.Left, -0.08, 1.1, null));
        return Canvas.Finish(model, options, "Density", 640, 480);
    }

    private static DataPoint Project(double across, double back, double height) =>
        new((0.85 * across) - (0.52 * back), (0.22 * across) + (0.36 * back) + (0.68 * height));

    private static void Ruler(PlotModel model, string title, double low, double high, Func<double, DataPoint> place, ScreenVector outward)
    {
        TextAnnotation Words(string text, double share, ScreenVector offset) => new()
        {
            Text = text,
            TextPosition = place(share),
            Offset = offset,
            StrokeThickness = 0,
            TextVerticalAlignment = VerticalAlignment.Middle,
            ClipByXAxis = false,
            ClipByYAxis = false,
        };

        model.Annotations.Add(new PolylineAnnotation { Points = { place(0), place(1) }, Color = Palette.Ink, LineStyle = LineStyle.Solid });
        double decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 3)));
        double step = decade * ((high - low) / decade > 15 ? 5 : (high - low) / decade > 6 ? 2 : 1);
        IEnumerable<double> ticks = Enumerable.Range(1, 8).Select(index => (Math.Floor(low / step) + index) * step);
        foreach (double value in ticks.Where(value => value <= high - (step / 10)))
        {
            double share = (value - low) / (high - low);
            model.Annotations.Add(new PointAnnotation { X = place(share).X, Y = place(share).Y, Size = 1.5, Fill = Palette.Ink });
            model.Annotations.Add(Words(Canvas.Tick(value, step), share, outward));
        }

        bool isUpright = place(0).X == place(1).X;
        model.Annotations.Add(Words(Canvas.Literal(title, 30), isUpright ? 1 : 0.5, isUpright ? new(0, -14) : outward * 2.6));
    }

    private static LinearAxis Hidden(AxisPosition position, double low, double high, string? key) =>
        new() { Position = position, Minimum = low, Maximum = high, Key = key, IsAxisVisible = false };

    private static Mixture Plane(Mixture mixture) =>
        mixture.Dimension >= 2 ? mixture.Marginal(0, 1) : throw new GmrException("figure", "needs a mixture of two or more coordinates");

    private static double[] Grid(Mixture[] planes, int coordinate, int cells, double tail)
    {
        (double low, double high) = CurveFigures.Extent(planes, coordinate, tail);
        return CurveFigures.Grid(low, high, cells);
    }

    private static double[,] Heights(Mixture plane, double[] xs, double[] ys)
    {
        double[,] heights = new double[xs.Length, ys.Length];
        for (int cell = 0; cell < heights.Length; cell++)
        {
            (int across, int up) = Math.DivRem(cell, ys.Length);
            heights[across, up] = plane.Density([xs[across], ys[up]]);
        }

        return heights;
    }

    private static double[] Levels(double[,] heights)
    {
        double[] falling = [.. heights.Cast<double>().OrderDescending()];
        double sum = 0;
        double[] above = [.. falling.Select(height => sum += height)];
        return [.. Enclosed.Select(share => falling[Array.FindIndex(above, mass => mass >= share * sum)] * (1 + 1e-9)).Distinct()];
    }
}
