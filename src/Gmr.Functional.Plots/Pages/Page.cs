using System.Net;

namespace Gmr.Functional.Plots;

/// <summary>One HTML page that needs no network and runs no script. Each method gives a longer page; all text stays text.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Page
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 56rem; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: break-word; }
        h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
        p { white-space: pre-line; }
        figure { margin: 1.2rem 0; break-inside: avoid; } figcaption { color: #555; font-size: .9rem; }
        svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
        .grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)); gap: .5rem; }
        .table { overflow-x: auto; } table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .7rem; text-align: right; vertical-align: top; white-space: pre; border-bottom: 1px solid #e8e8e8; } th { border-color: #222; } th:first-child, td:first-child { text-align: left; }
        """;

    /// <summary>A page with only its title.</summary>
    public Page(string title) => Title = title;

    /// <summary>At the head of the page.</summary>
    public string Title { get; }

    /// <summary>The text of an .html file.</summary>
    public string Html => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{WebUtility.HtmlEncode(Title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body>
        {Element("h1", Title)}
        {Body}</body>
        </html>

        """;

    private string Body { get; init; } = "";

    /// <summary>Starts a section.</summary>
    public Page Heading(string text) => Add(Element("h2", text));

    /// <summary>Line breaks in the text are kept.</summary>
    public Page Paragraph(string text) => Add(Element("p", text));

    /// <summary>The first column is set to the left and the others to the right.</summary>
    public Page Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Add($"<div class=\"table\"><table>\n<thead>{Row("th", header)}</thead>\n<tbody>\n"
            + $"{string.Concat(rows.Select(row => Row("td", row) + "\n"))}</tbody></table></div>");

    /// <summary>One figure, or several side by side, with a caption that may be empty.</summary>
    public Page Figures(string caption, params IEnumerable<Figure> figures) =>
        Add($"<figure><div class=\"grid\">{string.Concat(figures.Select(figure => figure.Svg))}</div>"
            + $"{(caption.Length == 0 ? "" : Element("figcaption", caption))}</figure>");

    /// <summary>The title.</summary>
    public override string ToString() => $"Page: {Title}";

    private static string Element(string tag, string text) => $"<{tag}>{WebUtility.HtmlEncode(text)}</{tag}>";

    private static string Row(string tag, IEnumerable<string> cells) =>
        $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>";

    private Page Add(string html) => this with { Body = Body + html + "\n" };
}
