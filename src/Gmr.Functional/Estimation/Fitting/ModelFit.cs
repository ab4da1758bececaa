namespace Gmr.Functional;

/// <summary>A parameter of a fitted model.</summary>
/// <param name="Name">Such as "level variance" or "shift probability".</param>
/// <param name="Value">In the units of the series.</param>
public sealed record FittedParameter(string Name, double Value)
{
    /// <summary>The name and the value.</summary>
    public override string ToString() => $"{Name} {Text.Number(Value)}";
}

/// <summary>A model fitted by maximum likelihood.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record ModelFit
{
    internal ModelFit(StateSpaceModel model, double logLikelihood, int unknowns, bool converged, IEnumerable<FittedParameter> parameters, Structure? structure) =>
        (Model, LogLikelihood, Aic, Converged, Parameters, Structure) =
        (model, logLikelihood, 2 * (unknowns - logLikelihood), converged, new ValueList<FittedParameter>([.. parameters]), structure);

    /// <summary>Ready to filter, smooth and forecast with.</summary>
    public StateSpaceModel Model { get; }

    /// <summary>That of <see cref="Model"/>, under the options of the fit.</summary>
    public double LogLikelihood { get; }

    /// <summary>−2 × the log-likelihood + 2 × the number of unknowns. Compare it only among models with the same state.</summary>
    public double Aic { get; }

    /// <summary>Whether a search that was restarted at the best point settled before its trials ran out. It may still be a local maximum.</summary>
    public bool Converged { get; }

    /// <summary>All of them, the given as well as the fitted.</summary>
    public IReadOnlyList<FittedParameter> Parameters { get; }

    /// <summary>The structure with its numbers filled in; null for your own model.</summary>
    public Structure? Structure { get; }

    /// <summary>A parameter's value.</summary>
    /// <exception cref="GmrException">None has the name.</exception>
    public double this[string name] => Parameters.FirstOrDefault(parameter => parameter.Name == name)?.Value
        ?? throw new GmrException(name, $"is not one of {string.Join(", ", Parameters.Select(parameter => parameter.Name))}");

    /// <summary>The likelihood and the parameters.</summary>
    public override string ToString() =>
        $"log-likelihood {Text.Number(LogLikelihood)}, AIC {Text.Number(Aic)}, {(Converged ? "converged" : "not converged")}: {Parameters}";
}
