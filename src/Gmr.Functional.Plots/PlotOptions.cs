namespace Gmr.Functional.Plots;

/// <summary>The words and the size of a figure. What is left out gets a default that suits the figure.</summary>
public record PlotOptions
{
    /// <summary>Above the figure.</summary>
    public string? Title { get; init; }

    /// <summary>Of the horizontal axis.</summary>
    public string? XLabel { get; init; }

    /// <summary>Of the vertical axis.</summary>
    public string? YLabel { get; init; }

    /// <summary>In pixels, from 200 to 10,000.</summary>
    public int? Width { get; init => field = Checked("width", value); }

    /// <summary>In pixels, from 200 to 10,000.</summary>
    public int? Height { get; init => field = Checked("height", value); }

    private static int? Checked(string place, int? pixels) => pixels is null or (>= 200 and <= 10_000)
        ? pixels
        : throw new GmrException(place, $"must be from 200 to 10000 pixels, not {pixels}");
}
