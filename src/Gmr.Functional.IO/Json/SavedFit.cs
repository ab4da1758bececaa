namespace Gmr.Functional.IO;

/// <summary>What a fit's file keeps.</summary>
/// <param name="Model">The model, for the steps that were fitted. On a logarithmic scale it is that of the logarithm.</param>
/// <param name="Outline">Its parts; null for a bare model, a model of your own, or a fit from release 1.0.0.</param>
/// <param name="Parameters">Its numbers.</param>
public sealed record SavedFit(StateSpaceModel Model, Outline? Outline, IReadOnlyList<FittedParameter> Parameters)
{
    /// <summary>The structure for this series' regressors and times, with its numbers and start, so nothing is fitted anew.</summary>
    /// <exception cref="GmrException">The file has no outline, or the series lacks a regressor or the times.</exception>
    public Structure StructureFor(Series series) => StructureFor(series, 0);

    /// <summary>Equal in the model, the outline and the numbers.</summary>
    public bool Equals(SavedFit? other) =>
        other is not null && Model == other.Model && Outline == other.Outline && Parameters.SequenceEqual(other.Parameters);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Model, Outline);

    /// <summary>Whether the model alone would misread new rows: it follows the old ones, or they have a scale, bounds or episodes.</summary>
    internal bool NeedsStructure => Outline is not null
        && (Outline is not { IsLogarithmic: false, LowerBound: null, UpperBound: null, IsIrregular: false } || Outline.Regressors.Count > 0
        || Outline.Events.Contains(EventKind.Episode) || Model.NoiseGain.Varies);

    /// <summary>The same for a series that goes on after so many steps.</summary>
    internal Structure StructureFor(Series series, long stepsBefore)
    {
        Outline outline = Outline ?? throw new GmrException("fit", "holds a model, but no structure");
        if (stepsBefore > 0 && outline.IsIrregular)
        {
            throw new GmrException("fit", "has uneven times, which a saved state does not keep; give it the whole series");
        }

        IEnumerable<double> Regressor(string name) => Enumerable.Repeat(double.NaN, (int)stepsBefore).Concat(series.Regressor(name));
        return outline.ToStructure(Regressor, series.Times).WithParameters(Parameters).WithInitial(Model.Initial);
    }
}
