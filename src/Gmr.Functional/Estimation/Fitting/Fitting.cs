using LanguageExt;

namespace Gmr.Functional;

/// <summary>Fits by likelihood. NaN marks a missing value. The result is the same on every run and for any number of threads.</summary>
public static class Fitting
{
    /// <summary>Fits the numbers that a structure leaves out. The series' units and origin do not matter.</summary>
    /// <exception cref="GmrException">
    /// The series is constant, too short, infinite somewhere, or of another width than the structure.
    /// </exception>
    public static ModelFit Fit(this Structure structure, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        StructureFit fit = new(structure, [.. series], options);
        return fit.Report(fit.Ending());
    }

    /// <inheritdoc cref="Fit(Structure, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static ModelFit Fit(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) =>
        structure.Fit(Filtering.Vectors(series), options);

    /// <summary>Fits your own model, from the given start and from one on either side of it.</summary>
    /// <param name="build">
    /// From the parameters' values, in order, to a model. Values for which it throws a <see cref="GmrException"/> are ruled out.
    /// </param>
    /// <param name="parameters">The unknowns.</param>
    /// <param name="series">The observations.</param>
    /// <param name="options">How the filter runs.</param>
    /// <exception cref="GmrException">The model fails at the start, or nothing is observed.</exception>
    public static ModelFit Fit(
        Func<ImmutableVector, StateSpaceModel> build, IEnumerable<FitParameter> parameters,
        IEnumerable<ImmutableVector> series, FilterOptions? options = null) =>
        new OwnModelFit(build, [.. parameters], [.. series], options ?? FilterOptions.Default).Fit();

    /// <inheritdoc cref="Fit(Func{ImmutableVector, StateSpaceModel}, IEnumerable{FitParameter}, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static ModelFit Fit(
        Func<ImmutableVector, StateSpaceModel> build, IEnumerable<FitParameter> parameters,
        IEnumerable<double> series, FilterOptions? options = null) =>
        Fit(build, parameters, Filtering.Vectors(series), options);

    /// <summary>Fits a structure, smooths the series with it, and finds the events.</summary>
    /// <exception cref="GmrException">As for a fit.</exception>
    public static Analysis Analyze(this Structure structure, IEnumerable<ImmutableVector> series, FilterOptions? options = null)
    {
        ImmutableVector[] observations = [.. series];
        StructureFit fit = new(structure, observations, options);
        SmoothedSeries smoothed = fit.Smooth();
        SeriesEvent[] events = fit.Events(smoothed);
        return new(fit.Report(smoothed.Ending), smoothed, observations, events, fit.Observed.Held());
    }

    /// <inheritdoc cref="Analyze(Structure, IEnumerable{ImmutableVector}, FilterOptions?)"/>
    public static Analysis Analyze(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) =>
        structure.Analyze(Filtering.Vectors(series), options);

    /// <summary>The fit of a structure, with failure as a value.</summary>
    public static Fin<ModelFit> TryFit(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) =>
        Attempt.Run(() => structure.Fit(series, options));

    /// <summary>The analysis of a series, with failure as a value.</summary>
    public static Fin<Analysis> TryAnalyze(this Structure structure, IEnumerable<double> series, FilterOptions? options = null) =>
        Attempt.Run(() => structure.Analyze(series, options));
}
