using LanguageExt;

namespace Gmr.Functional;

/// <summary>Maximum likelihood. NaN marks a missing value. The result is the same on every run and for any number of threads.</summary>
public static class Fitting
{
    /// <summary>Fits the numbers that a structure leaves out. Starts and the initial state come from the series, so its units and origin do not matter.</summary>
    /// <exception cref="GmrException">The series is constant, too short, infinite somewhere, or of another width than the structure.</exception>
    public static ModelFit Fit(this Structure structure, IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        new StructureSearch(structure, [.. series], options ?? FilterOptions.Default).Fit();

    /// <inheritdoc cref="Fit(Structure, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static ModelFit Fit(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) => structure.Fit(Filtering.Vectors(series), options);

    /// <summary>Fits your own model, from the given start and from one on either side of it.</summary>
    /// <param name="build">From the parameters' values, in order, to a model. Values for which it throws a <see cref="GmrException"/> are ruled out.</param>
    /// <param name="parameters">The unknowns.</param>
    /// <param name="series">The observations.</param>
    /// <param name="options">With more than one thread, <paramref name="build"/> must be thread-safe.</param>
    /// <exception cref="GmrException">The model fails at the start, or nothing is observed.</exception>
    public static ModelFit Fit(Func<ImmutableVector, StateSpaceModel> build, IEnumerable<FitParameter> parameters, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        (FitParameter[] unknowns, ImmutableVector[] observations) = ([.. parameters], [.. series]);
        RunOptions run = options?.Run ?? RunOptions.Default;
        FilterOptions inner = (options ?? FilterOptions.Default) with { Run = run.Silent() with { Threads = 1 } };
        ImmutableVector Values(double[] point) => unknowns.Select((unknown, index) => unknown.At(point[index])).ToArray();
        double Height(double[] point) => build(Values(point)).LogLikelihood(observations, inner);
        double[] Start(int side) => [.. unknowns.Select((_, index) => index % 2 == 0 ? 2.0 * side : -2.0 * side)];

        // A fault at the caller's own start is reported, not searched around.
        _ = Array.TrueForAll(observations, row => row.All(double.IsNaN)) ? throw new GmrException("the series", "has no observed values") : Height(Start(0));
        Summit rough = new Climber(Height, run.Part(0, 0.7)).Best([Start(0), Start(1), Start(-1)], 1e-3, 100 * (unknowns.Length + 1));
        Summit summit = new Climber(Height, run.Part(0.7, 1)).Best([rough.Point], 1e-5, 200 * (unknowns.Length + 1), stride: 0.5);
        ImmutableVector values = Values(summit.Point);
        return new(build(values), summit.LogLikelihood, unknowns.Length, summit.Settled, unknowns.Select((unknown, index) => new FittedParameter(unknown.Name, values[index])), null);
    }

    /// <inheritdoc cref="Fit(Func{ImmutableVector, StateSpaceModel}, IEnumerable{FitParameter}, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static ModelFit Fit(Func<ImmutableVector, StateSpaceModel> build, IEnumerable<FitParameter> parameters, IEnumerable<double> series, FilterOptions? options = null) =>
        Fit(build, parameters, Filtering.Vectors(series), options);

    /// <summary>Fits a structure, smooths the series with it, and finds the events.</summary>
    /// <exception cref="GmrException">As for a fit.</exception>
    public static Analysis Analyze(this Structure structure, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        ImmutableVector[] observations = [.. series];
        options ??= FilterOptions.Default;
        ModelFit fit = structure.Fit(observations, options with { Run = options.Run.Part(0, 0.9) });
        return new(fit, fit.Model.Smooth(observations, options with { Run = options.Run.Part(0.9, 1) }));
    }

    /// <inheritdoc cref="Analyze(Structure, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static Analysis Analyze(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) => structure.Analyze(Filtering.Vectors(series), options);

    /// <summary>The fit of a structure, with failure as a value.</summary>
    public static Fin<ModelFit> TryFit(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) => Attempt.Run(() => structure.Fit(series, options));

    /// <summary>The analysis of a series, with failure as a value.</summary>
    public static Fin<Analysis> TryAnalyze(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) => Attempt.Run(() => structure.Analyze(series, options));
}
