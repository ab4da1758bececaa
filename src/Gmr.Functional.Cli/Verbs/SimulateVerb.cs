using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr simulate</c>. Its CSV is a series that the other verbs read.</summary>
internal static class SimulateVerb
{
    private const int RowsShown = 10;

    public static void Run(Request request, Outputs outputs)
    {
        int length = request.Whole(Flag.Length, 1, request.WantsPictures ? SeriesFile.MostSteps : int.MaxValue) ?? throw request.Missing($"{Flag.Length} N");
        int seed = request.Whole(Flag.Seed, 0, int.MaxValue) ?? throw request.Missing($"{Flag.Seed} S");
        SavedFit saved = request.Saved() ?? throw request.Missing($"{Flag.Model} FILE");
        StateSpaceModel model = saved.Model;
        bool isLogarithmic = saved.Outline is { IsLogarithmic: true };
        ImmutableVector Observed(SimulatedStep step) => isLogarithmic ? Math.Exp(step.Observation[0]) : step.Observation;
        IEnumerable<SimulatedStep> steps = model.Simulate(length, seed);
        bool withStates = request.Has(Flag.States);
        bool withRegimes = model.Regimes is not null;
        string[] header = ["time", .. Numbered("y", model.ObservationDimension), .. withStates ? TruthNames(model) : []];
        double[] Cells(SimulatedStep step) => [.. Observed(step), .. withStates ? Truth(step, withRegimes) : []];
        try
        {
            if (request.WantsPictures)
            {
                new Pictures(request, outputs).OfSimulation(model, steps.Select(Observed), seed);
            }

            switch (request.Format)
            {
                case Format.Json: outputs.FinishJson(json => Json(json, steps, Observed, withRegimes)); break;
                case Format.Csv: outputs.FinishText(text => Table(new(text), header, steps, Cells)); break;
                default: outputs.FinishText(text => Text(text, length, [header, .. steps.Take(RowsShown).Select(step => (string[])[Time(step), .. Cells(step).Select(value => Words.Number(value))])])); break;
            }
        }
        catch (GmrException fault)
        {
            throw fault.Within(request.SourceName);
        }
    }

    private static IEnumerable<string> Numbered(string name, int count) => count == 1 ? [name] : Enumerable.Range(1, count).Select(number => $"{name}{number}");

    private static string[] TruthNames(StateSpaceModel model)
    {
        string[] names = [.. Enumerable.Range(1, model.StateDimension).Select(row => $"state_{row}"), "system_noise", "observation_noise"];
        return model.Regimes is null ? names : [.. names, "regime"];
    }

    private static double[] Truth(SimulatedStep step, bool withRegimes)
    {
        double[] cells = [.. step.State, step.SystemNoiseComponent + 1, step.ObservationNoiseComponent + 1];
        return withRegimes ? [.. cells, step.Regime + 1] : cells;
    }

    private static string Time(SimulatedStep step) => step.Time.ToString(CultureInfo.InvariantCulture);

    private static void Json(JsonSink json, IEnumerable<SimulatedStep> steps, Func<SimulatedStep, ImmutableVector> observed, bool withRegimes) => json.Objects("steps", steps, step =>
    {
        json.Text("time", Time(step));
        json.Vector("observation", observed(step));
        json.Vector("state", step.State);
        json.Count("systemNoiseComponent", step.SystemNoiseComponent);
        json.Count("observationNoiseComponent", step.ObservationNoiseComponent);
        if (withRegimes)
        {
            json.Count("regime", step.Regime);
        }
    });

    private static void Table(CsvWriter csv, string[] header, IEnumerable<SimulatedStep> steps, Func<SimulatedStep, double[]> cells)
    {
        csv.Texts(header).EndRow();
        foreach (SimulatedStep step in steps)
        {
            csv.Text(Time(step)).Numbers(cells(step)).EndRow();
        }
    }

    private static void Text(TextWriter text, int length, List<string[]> rows)
    {
        text.WriteLine($"Drew {Words.Count(length, "step")}.\n");
        Words.Table(text, rows);
        Words.More(text, length, RowsShown);
    }
}
