namespace Gmr.Functional.Plots;

/// <summary>Measures text as a sans-serif font sets it. OxyPlot's own measure is narrower, so that legends would overlap.</summary>
internal sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.White), IRenderContext
{
    OxySize IRenderContext.MeasureText(string text, string? fontFamily, double fontSize, double fontWeight) =>
        new(fontSize * (fontWeight > FontWeights.Normal ? 1.08 : 1) * (text ?? "").Sum(Width),
            MeasureText(text ?? "", fontFamily, fontSize, fontWeight).Height);

    private static double Width(char symbol) => symbol switch
    {
        ' ' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' or '.' or ',' or '(' or ')' or '-' or ':' or '/' => 0.33,
        'm' or 'w' or 'M' or 'W' or '%' or > '\u2E7F' => 0.95,
        >= 'A' and <= 'Z' => 0.72,
        _ => 0.58,
    };
}
