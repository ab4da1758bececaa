using System.Net;

namespace Gmr.Functional;

/// <summary>Results as small tables. Whatever has no table shows as its one line of text.</summary>
internal sealed class Notebook : HtmlFormatter
{
    private const int RowsShown = 12;

    protected override string Html(object instance) => instance switch
    {
        Mixture mixture => Table(
            $"{Text.Count(mixture.Count, "component")} in {mixture.Dimension}-D, of total weight {Text.Number(mixture.TotalWeight)}",
            ["weight", "mean", "covariance"], mixture.Components, part => [part.Weight, part.Mean, part.Covariance]),
        StandIn standIn => Html(standIn.Mixture) + $"<p>No probability is wrong by more than {Text.Number(standIn.Error)}.</p>",
        StateSpaceModel { Regimes: Regimes chain } => $"<p>{Cell(chain)}</p>{string.Concat(chain.Models.Select(Html))}",
        StateSpaceModel model => Table<object[]>(Equations(model) + Counted(model), ["part", "value"],
        [
            .. Maps(model), ["c", model.StateOffset], ["d", model.ObservationOffset],
            ["v", model.SystemNoise], ["w", model.ObservationNoise], ["x₀", model.Initial],
        ], row => row),
        SmoothedSeries smoothed => Table(
            $"{smoothed}", ["index", "observation", "mean", "covariance", "system noise", "observation noise"], smoothed.Steps,
            step => [step.Index, step.Observation, step.Mean, step.Covariance, step.SystemNoiseProbabilities, step.ObservationNoiseProbabilities]),
        IReadOnlyList<SeriesEvent> events => Table(
            Text.Count(events.Count, "event"), ["index", "kind", "size", "probability"], events,
            found => [found.Index, found.Kind, found.Size, found.Probability]),
        ModelFit fit => Table(
            $"log-likelihood {Text.Number(fit.LogLikelihood)}, AIC {Text.Number(fit.Aic)}, {(fit.Converged ? "converged" : "not converged")}",
            ["parameter", "value"], fit.Parameters, parameter => [parameter.Name, parameter.Value]),
        Analysis analysis => Html(analysis.Events) + Html(analysis.Fit),
        GmrError error => $"<strong>Error.</strong> {Cell(error.Message)}",
        _ => $"<span>{Cell(instance)}</span>",
    };

    private static string Equations(StateSpaceModel model)
    {
        string discrete = model.Motion is null ? "xₙ = Fxₙ₋₁ + c + Gvₙ" : "xₙ = f(xₙ₋₁) + c + Gvₙ";
        string signal = model.Sensor is null ? "Hxₙ" : "h(xₙ)";
        return $"{(model.Rates is null ? discrete : "dx = (Ax + c) dt + G dv")}, yₙ = {signal} + d + {(model.ObservationNoiseGain is null ? "" : "D")}wₙ";
    }

    private static IEnumerable<object[]> Maps(StateSpaceModel model)
    {
        (string Name, object? Value)[] all =
        [
            ("F", model.Rates is null && model.Motion is null ? model.Transition : null), ("A", model.Rates), ("f", model.Motion), ("G", model.NoiseGain),
            ("H", model.Sensor is null ? model.Observation : null), ("h", model.Sensor), ("D", model.ObservationNoiseGain),
        ];
        return all.Where(part => part.Value is not null).Select(part => new[] { part.Name, part.Value! });
    }

    private static string Cell(object value) => WebUtility.HtmlEncode(value switch
    {
        double number => Text.Number(number),
        ImmutableVector { Count: 1 } single => Text.Number(single[0]),
        ImmutableMatrix { RowCount: 1, ColumnCount: 1 } single => Text.Number(single[0, 0]),
        _ => $"{value}",
    });

    private static string Table<TRow>(string caption, string[] header, IReadOnlyList<TRow> rows, Func<TRow, object[]> cells) =>
        $"<p>{Cell(caption)}{(rows.Count > RowsShown ? $"; the first {RowsShown} follow" : "")}</p>"
        + (rows.Count == 0 ? "" : $"<table>{Row("th", header)}{string.Concat(rows.Take(RowsShown).Select(row => Row("td", cells(row))))}</table>");

    private static string Row(string tag, object[] cells) => $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Cell(cell)}</{tag}>"))}</tr>";

    private static string Counted(StateSpaceModel model) => model.Family is null ? "" : $", the signal of a count: {model.Family}";
}
