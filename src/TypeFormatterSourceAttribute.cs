using System.Diagnostics.CodeAnalysis;

namespace Gmr.Functional;

/// <summary>
/// Gives a type its display in a notebook. .NET Interactive finds this attribute by its name, and the formatter by the
/// names of its members, so no package of it is needed. Each library compiles its own copy.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType { get; } = formatterSourceType;

    [SuppressMessage("Performance", "CA1822", Justification = "It is read from an instance, by reflection.")]
    public string[] PreferredMimeTypes => ["text/html"];
}

/// <summary>What the attribute names: a source of formatters, and its only formatter.</summary>
internal abstract class HtmlFormatter
{
    public string MimeType { get; } = "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

    public bool Format(object instance, TextWriter writer)
    {
        writer.Write(Html(instance));
        return true;
    }

    protected abstract string Html(object instance);
}
