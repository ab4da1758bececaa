using System.Net;

namespace Gmr.Functional.Plots;

/// <summary>A figure or a page in a notebook. A page stands in a frame, so that its style does not leak out.</summary>
internal sealed class Notebook : HtmlFormatter
{
    protected override string Html(object instance) => instance is Figure figure
        ? figure.Svg
        : "<iframe sandbox style=\"width: 100%; height: 40rem; border: 0\" "
            + $"srcdoc=\"{WebUtility.HtmlEncode(((Page)instance).Html)}\"></iframe>";
}
