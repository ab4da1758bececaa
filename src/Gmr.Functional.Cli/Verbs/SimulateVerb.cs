using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary><c>gmr simulate</c>. Its CSV is a series that the other verbs read.</summary>
internal sealed class SimulateVerb(SavedFit saved, int length, int seed, bool withStates)
{
    private const int RowsShown = 10;

    private StateSpaceModel Model => saved.Model;

    private IEnumerable<SimulatedStep> Steps => Model.Simulate(length, seed);

    public static void Run(Request request, Outputs outputs)
    {
        int longest = request.WantsPictures ? SeriesFile.MostSteps : int.MaxValue;
        int length = request.Whole(Flag.Length, 1, longest) ?? throw request.Missing($"{Flag.Length} N");
        int seed = request.Whole(Flag.Seed, 0, int.MaxValue) ?? throw request.Missing($"{Flag.Seed} S");
        SimulateVerb drawn = new(request.Saved() ?? throw request.Missing($"{Flag.Model} FILE"), length, seed, request.Has(Flag.States));
        try
        {
            Pictures.IfWanted(request, outputs)?.OfSimulation(drawn.Model, drawn.Steps.Select(drawn.Observed), seed);
            outputs.Finish(request.Format, drawn.Json, drawn.Table, drawn.Text);
        }
        catch (GmrException fault)
        {
            throw fault.Within(request.SourceName);
        }
    }

    /// <summary>A structure on the fit's scale, which needs none of its regressors or times.</summary>
    private Structure? Scale { get; } =
        (saved.Outline is Outline outline ? outline with { Regressors = [], IsIrregular = false, Seasons = [] } : null)?.ToStructure();

    private static string Time(SimulatedStep step) => step.Time.ToString(CultureInfo.InvariantCulture);

    private ImmutableVector Observed(SimulatedStep step) =>
        Scale is null ? step.Observation : Scale.InOwnUnits(step.Observation[0]);

    private string[] Header()
    {
        string[] observed = Model.ObservationDimension == 1 ? ["y"] : [.. Words.Names("y", Model.ObservationDimension)];
        string[] truth = [.. Words.Names("state_", Model.StateDimension), "system_noise", "observation_noise"];
        return ["time", .. observed, .. !withStates ? [] : Model.Regimes is null ? truth : [.. truth, "regime"]];
    }

    private double[] Cells(SimulatedStep step)
    {
        double[] truth = withStates ? [.. step.State, step.SystemNoiseComponent + 1, step.ObservationNoiseComponent + 1] : [];
        return withStates && Model.Regimes is not null ? [.. Observed(step), .. truth, step.Regime + 1] : [.. Observed(step), .. truth];
    }

    private void Json(JsonSink json) => json.Objects("steps", Steps, step =>
    {
        json.Text("time", Time(step));
        json.Vector("observation", Observed(step));
        json.Vector("state", step.State);
        json.Count("systemNoiseComponent", step.SystemNoiseComponent);
        json.Count("observationNoiseComponent", step.ObservationNoiseComponent);
        if (Model.Regimes is not null)
        {
            json.Count("regime", step.Regime);
        }
    });

    private void Table(TextWriter text)
    {
        CsvWriter csv = new(text);
        csv.Texts(Header()).EndRow();
        foreach (SimulatedStep step in Steps)
        {
            csv.Text(Time(step)).Numbers(Cells(step)).EndRow();
        }
    }

    private void Text(TextWriter text)
    {
        string[] Row(SimulatedStep step) => [Time(step), .. Cells(step).Select(value => Words.Number(value))];
        text.WriteLine($"Drew {Words.Count(length, "step")}.\n");
        Words.Table(text, [Header(), .. Steps.Take(RowsShown).Select(Row)]);
        Words.More(text, length, RowsShown);
    }
}
