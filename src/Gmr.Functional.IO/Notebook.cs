using System.Net;

namespace Gmr.Functional.IO;

/// <summary>A series in a notebook: its extent, and what was assumed in reading it.</summary>
internal sealed class Notebook : HtmlFormatter
{
    protected override string Html(object instance) => string.Concat(((Series)instance).Notices.Prepend($"{instance}").Select(line => $"<p>{WebUtility.HtmlEncode(line)}</p>"));
}
