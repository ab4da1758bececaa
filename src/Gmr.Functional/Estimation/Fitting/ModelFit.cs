namespace Gmr.Functional;

/// <summary>A parameter of a fitted model.</summary>
/// <param name="Name">Such as "level variance" or "shift probability".</param>
/// <param name="Value">In the units of the series, or of its logarithm if that is what is modelled.</param>
public sealed record FittedParameter(string Name, double Value)
{
    /// <summary>Null for a number that was given, is at a bound, or is not determined by the series.</summary>
    public double? StandardError { get; init; }

    /// <summary>The name and the value.</summary>
    public override string ToString() => $"{Name} {Text.Number(Value)}";
}

/// <summary>A model fitted to a series.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record ModelFit
{
    private readonly Func<int, IEnumerable<ForecastStep>> forecast;

    internal ModelFit(
        StateSpaceModel model, double logLikelihood, int unknowns, bool converged, IEnumerable<FittedParameter> parameters,
        Func<int, IEnumerable<ForecastStep>> forecast)
    {
        Model = model;
        LogLikelihood = logLikelihood;
        Aic = 2 * (unknowns - logLikelihood);
        Converged = converged;
        Parameters = new ValueList<FittedParameter>([.. parameters]);
        this.forecast = forecast;
    }

    /// <summary>Ready to filter, smooth and forecast with. On a logarithmic scale it is the model of the logarithm.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>That of the series in its own units under <see cref="Model"/>, with the options of the fit.</summary>
    public double LogLikelihood { get; }

    /// <summary>−2 × the log-likelihood + 2 × the number of unknowns. It can be compared between structures with the same regressors.</summary>
    public double Aic { get; }

    /// <summary>Whether the search settled before its steps ran out. It may still be a local maximum.</summary>
    public bool Converged { get; }

    /// <summary>All of them, the given as well as the fitted.</summary>
    public IReadOnlyList<FittedParameter> Parameters { get; }

    /// <summary>The structure with its numbers filled in; null for your own model.</summary>
    public Structure? Structure { get; internal init; }

    /// <summary>The regressors' coefficients, on the scale that is modelled.</summary>
    public IReadOnlyList<FittedParameter> Coefficients { get; internal init; } = new ValueList<FittedParameter>([]);

    /// <summary>How well the model fits; null unless it is a structure of one observed value.</summary>
    public Diagnostics? Diagnostics { get; internal init; }

    /// <summary>For an automatic structure, those that its forecasts average over, the chosen one first; otherwise empty.</summary>
    public IReadOnlyList<(Structure Structure, double Weight)> Candidates { get; internal init; } = new ValueList<(Structure, double)>([]);

    /// <summary>A parameter's value.</summary>
    /// <exception cref="GmrException">None has the name.</exception>
    public double this[string name] => Parameters.Concat(Coefficients).FirstOrDefault(parameter => parameter.Name == name)?.Value
        ?? throw new GmrException(name, $"is not one of {string.Join(", ", Parameters.Concat(Coefficients).Select(parameter => parameter.Name))}");

    /// <summary>The steps after the series, lazily. The observations are in its own units, and the states are those of <see cref="Model"/>.</summary>
    /// <exception cref="GmrException">The horizon is negative, or a regressor has no value that far on.</exception>
    public IEnumerable<ForecastStep> Forecast(int horizon) => forecast(horizon);

    /// <summary>Equal in the model and in all that is said of it.</summary>
    public bool Equals(ModelFit? other) =>
        other is not null && Model == other.Model && LogLikelihood == other.LogLikelihood && Aic == other.Aic && Converged == other.Converged
        && Parameters.Equals(other.Parameters) && Structure == other.Structure && Candidates.Equals(other.Candidates);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(LogLikelihood, Parameters);

    /// <summary>The likelihood and the parameters.</summary>
    public override string ToString() =>
        $"log-likelihood {Text.Number(LogLikelihood)}, AIC {Text.Number(Aic)}, {(Converged ? "converged" : "not converged")}: {Parameters}";
}
