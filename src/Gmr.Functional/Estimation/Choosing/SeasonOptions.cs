namespace Gmr.Functional;

/// <summary>A season that a choice may have.</summary>
/// <param name="Season">The form to try first.</param>
/// <param name="MostHarmonics">How many it may be given.</param>
/// <param name="StandsOut">Whether the spectrum shows it.</param>
internal sealed record SeasonOption(Season Season, int MostHarmonics, bool StandsOut);

/// <summary>The seasons worth trying: those that the dates suggest and the series is long enough for, or else one from its values.</summary>
internal static class SeasonOptions
{
    /// <summary>A period of up to so many steps gets all its harmonics, and so may have any shape. Waves change more smoothly than a pattern.</summary>
    private const int Short = 12;

    private const int MostHarmonics = 12;

    /// <summary>A week of hours differs from a day in waves on either side of each daily one, so it needs more.</summary>
    private const int MostBesideAShorter = 24;

    public static SeasonOption[] For(Structure given, double[] series)
    {
        double step = given.Clock?.Step ?? 1;
        double span = given.Clock is Clock clock ? clock.Times[series.Length - 1] - clock.Times[0] : series.Length;
        double[] told = [.. given.Parts.Select(Outline.SeasonOf).OfType<Season>().Select(season => season.Period)];
        Spectrum spectrum = new(series, given.Clock);
        IEnumerable<double> suggested = given.Latitude!.Periods.Count > 0 || told.Length > 0
            ? given.Latitude.Periods
            : new[] { spectrum.Strongest() }.OfType<double>();
        double[] periods =
        [
            .. suggested.Where(period => period >= 2 * step && 1.9 * period <= span && !told.Any(other => Math.Abs(other - period) < 0.02 * period)),
        ];
        SeasonOption Option(double period)
        {
            bool hasShorter = told.Concat(periods).Any(other => other < period && period / other <= 7);
            int most = (int)Math.Min(period / step / 2, hasShorter ? MostBesideAShorter : MostHarmonics);
            int harmonics = spectrum.Harmonics(period, most);
            bool isShort = period <= Short * step;
            return new(new(period, isShort ? most : Math.Clamp(harmonics, Math.Min(2, most), most)), most, harmonics > 0);
        }

        return Array.ConvertAll(periods, Option);
    }
}
