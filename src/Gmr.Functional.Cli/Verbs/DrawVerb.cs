using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr draw</c>: whole paths from the posterior, for questions about a peak, a total or a date.</summary>
internal static class DrawVerb
{
    private const int UsualCount = 1000, MostPaths = 1_000_000, LongestHorizon = 100_000, ColumnsShown = 6;

    public static void Run(Request request, Outputs outputs)
    {
        int count = request.Whole(Flag.Paths, 1, MostPaths) ?? UsualCount;
        int seed = request.Whole(Flag.Seed, 0, int.MaxValue) ?? throw request.Missing($"{Flag.Seed} S");
        int horizon = request.Whole(Flag.Horizon, 1, LongestHorizon) ?? 0;
        _ = request.Required(Flag.Model);
        Subject subject = Subject.Read(request);
        subject.RequireRegressors(horizon);
        StateSpaceModel model = subject.ModelFor(horizon);
        IReadOnlyList<string> labels = horizon > 0 ? subject.LabelsAhead(horizon) : subject.Series.Labels;
        SmoothedSeries? smoothed = ErrorCheck.PosteriorOf(subject, model);
        IReadOnlyList<ImmutableVector> rows = subject.OnTheScaleOf(subject.Structure);
        IReadOnlyList<PosteriorPath> paths = subject.Work("Drawing", options => horizon == 0
            ? smoothed?.DrawPaths(count, seed) ?? model.DrawPaths(rows, count, seed, options)
            : Ahead(model, smoothed?.Ending ?? model.StateAfter(rows, options), horizon, options).DrawPaths(count, seed));
        outputs.Finish(request.Format,
            json => Json(json, subject, model, labels, paths),
            text => Table(new(text), subject, model, labels, paths),
            text => Text(text, subject, labels, paths));
    }

    private static IEnumerable<FilterStep> Ahead(StateSpaceModel model, FilterState ending, int horizon, FilterOptions options)
    {
        ImmutableVector unseen = Enumerable.Repeat(double.NaN, model.ObservationDimension).ToArray();
        return model.Filter(Enumerable.Repeat(unseen, horizon), options with { Smoother = SmoothingMethod.Auto }, ending);
    }

    /// <summary>In the series' own units.</summary>
    private static IReadOnlyList<ImmutableVector> Signals(Subject subject, PosteriorPath path) =>
        subject.Structure is Structure structure
            ? [.. path.Signals.Select(signal => (ImmutableVector)structure.InOwnUnits(signal[0]))]
            : path.Signals;

    private static void Json(
        JsonSink json, Subject subject, StateSpaceModel model, IReadOnlyList<string> labels, IReadOnlyList<PosteriorPath> paths)
    {
        json.Texts("times", labels);
        json.Objects("paths", paths, path =>
        {
            json.Vectors("signals", Signals(subject, path));
            json.Vectors("states", path.States);
            json.Vector("systemNoiseComponents", [.. path.SystemNoiseComponents.Select(component => (double)component)]);
            if (model.Regimes is not null)
            {
                json.Vector("regimes", [.. path.Regimes.Select(regime => (double)regime)]);
            }
        });
    }

    private static void Table(
        CsvWriter csv, Subject subject, StateSpaceModel model, IReadOnlyList<string> labels, IReadOnlyList<PosteriorPath> paths)
    {
        IEnumerable<string> states = Enumerable.Range(1, model.StateDimension).Select(number => $"state_{number}");
        csv.Text("path").Text("time").Texts(EstimateTable.ForEach(subject.Series.Columns, ["signal"])).Texts(states).Text("system_noise");
        (model.Regimes is null ? csv : csv.Text("regime")).EndRow();
        for (int number = 1; number <= paths.Count; number++)
        {
            PosteriorPath path = paths[number - 1];
            IReadOnlyList<ImmutableVector> signals = Signals(subject, path);
            for (int step = 0; step < labels.Count; step++)
            {
                csv.Number(number).Text(labels[step]).Numbers(signals[step].AsSpan()).Numbers(path.States[step].AsSpan());
                csv.Number(path.SystemNoiseComponents[step] + 1);
                (model.Regimes is null ? csv : csv.Number(path.Regimes[step] + 1)).EndRow();
            }
        }
    }

    private static void Text(TextWriter text, Subject subject, IReadOnlyList<string> labels, IReadOnlyList<PosteriorPath> paths)
    {
        text.WriteLine($"Read {Summary.Extent(subject)}.\n");
        string span = $"from {Words.Label(labels[0])} to {Words.Label(labels[^1])}";
        text.WriteLine($"Drew {Words.Count(paths.Count, "path")} {span}, without the observation noise.");
        for (int column = 0; column < Math.Min(subject.Series.Columns.Count, ColumnsShown); column++)
        {
            double[][] signals = [.. paths.Select(path => Signals(subject, path).Select(signal => signal[column]).ToArray())];
            string When(Func<double[], double> extreme)
            {
                int[] steps = [.. signals.Select(signal => Array.IndexOf(signal, extreme(signal))).Order()];
                return $"first reached between {Words.Label(labels[Quantile(steps, 0.025)])} "
                    + $"and {Words.Label(labels[Quantile(steps, 0.975)])}";
            }

            text.WriteLine($"\n{Words.Label(subject.Series.Columns[column])}:");
            text.WriteLine($"  The total is {Spread(signals.Select(Enumerable.Sum))}.");
            text.WriteLine($"  The peak is {Spread(signals.Select(Enumerable.Max))}, {When(Enumerable.Max)}.");
            text.WriteLine($"  The low is {Spread(signals.Select(Enumerable.Min))}, {When(Enumerable.Min)}.");
        }

        text.WriteLine($"\n{Flag.Format} csv gives the paths.");
    }

    private static T Quantile<T>(T[] sorted, double probability) => sorted[(int)Math.Round(probability * (sorted.Length - 1))];

    private static string Spread(IEnumerable<double> draws)
    {
        double[] sorted = [.. draws.Order()];
        double low = Quantile(sorted, 0.025);
        double high = Quantile(sorted, 0.975);
        string Show(double value) => Words.Number(value, (high - low) / 4);
        return $"{Show(sorted.Average())} (95% between {Show(low)} and {Show(high)})";
    }
}
