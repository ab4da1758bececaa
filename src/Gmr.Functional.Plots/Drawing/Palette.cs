using static OxyPlot.MarkerType;

namespace Gmr.Functional.Plots;

/// <summary>Okabe and Ito's colours, for the colour-blind. Curves differ in dash and marker too, for print in grey.</summary>
internal static class Palette
{
    public static readonly OxyColor Ink = OxyColor.FromRgb(0x22, 0x22, 0x22);
    public static readonly OxyColor Grid = OxyColor.FromRgb(0xE8, 0xE8, 0xE8);
    public static readonly OxyColor Data = OxyColor.FromRgb(0x55, 0x55, 0x55);
    public static readonly OxyColor Blue = OxyColor.FromRgb(0x00, 0x72, 0xB2);
    public static readonly OxyColor Vermilion = OxyColor.FromRgb(0xD5, 0x5E, 0x00);
    public static readonly OxyColor Green = OxyColor.FromRgb(0x00, 0x9E, 0x73);
    public static readonly OxyColor Orange = OxyColor.FromRgb(0xE6, 0x9F, 0x00);

    private static readonly OxyColor[] Colours =
        [Ink, Vermilion, Blue, Green, Orange, OxyColor.FromRgb(0xCC, 0x79, 0xA7), OxyColor.FromRgb(0x56, 0xB4, 0xE9)];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.LongDash];
    private static readonly MarkerType[] Markers = [Circle, Square, Triangle, Diamond, Cross, Plus, Star];

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    public static LineStyle Dash(int index) => Dashes[index % Dashes.Length];

    public static MarkerType Marker(int index) => Markers[index % Markers.Length];

    /// <summary>Opaque, so that bands print as they show.</summary>
    public static OxyColor Tint(OxyColor colour, double strength) => OxyColor.Interpolate(OxyColors.White, colour, strength);
}
