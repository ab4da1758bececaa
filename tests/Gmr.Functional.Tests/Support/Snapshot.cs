using System.Globalization;

namespace Gmr.Functional.Tests;

/// <summary>Text for snapshots, rounded so that it holds on any processor.</summary>
internal static class Snapshot
{
    /// <summary>The nudge keeps short decimals such as 0.0123455 off the edge between two roundings.</summary>
    public static string Of(double value) => (Math.Round(value + 1.37e-10, 6) + 0.0).ToString("F6", CultureInfo.InvariantCulture);

    public static string Of(IEnumerable<double> values) => string.Join(" ", values.Select(Of));

    public static string Of(Mixture mixture) => string.Concat(mixture.Components.Select(component =>
        $"  {Of(component.Weight)} | {Of(component.Mean)} | {Of(component.Covariance.ToArray().Cast<double>())}\n"));
}
