namespace Gmr.Functional.Plots;

/// <summary>What the figure of a track shows beside the estimates.</summary>
public sealed record TrackPlotOptions : PlotOptions
{
    /// <summary>
    /// The state's coordinate that runs across; by default the first that the sensor or the motion takes as a position.
    /// </summary>
    public int? X { get; init; }

    /// <summary>The one that runs up.</summary>
    public int? Y { get; init; }

    /// <summary>The true states, as from a simulation.</summary>
    public IReadOnlyList<ImmutableVector>? Truth { get; init; }

    /// <summary>Steps to show after the last.</summary>
    public IReadOnlyList<ForecastStep>? Forecast { get; init; }
}
