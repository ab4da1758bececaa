namespace Gmr.Functional.Plots;

/// <summary>A finished picture, which needs no font, script or network to show.</summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record Figure
{
    internal Figure(string title, string svg) => (Title, Svg) = (title, svg);

    /// <summary>As it was given.</summary>
    public string Title { get; }

    /// <summary>One <c>svg</c> element: the text of an .svg file, which can also stand inside a page.</summary>
    public string Svg { get; }

    /// <summary>The title.</summary>
    public override string ToString() => $"Figure: {Title}";
}
