using LanguageExt.Common;

namespace Gmr.Functional;

/// <summary>What is wrong with an input, and where. Every failed <c>Try…</c> call holds one.</summary>
/// <param name="Place">The file, line, matrix, component or step at fault. Messages count from 1.</param>
/// <param name="Cause">What is wrong there.</param>
[TypeFormatterSource(typeof(Notebook))]
public sealed record GmrError(string Place, string Cause) : Expected($"{Place}: {Cause}", 0)
{
    /// <summary>The same error as a <see cref="GmrException"/>.</summary>
    public override Exception ToException() => new GmrException(Place, Cause);

    /// <summary>The place, then the cause.</summary>
    public override string ToString() => Message;
}
