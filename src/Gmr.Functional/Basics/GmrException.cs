namespace Gmr.Functional;

/// <summary>Bad input, as the throwing form of a call reports it.</summary>
/// <param name="place">The file, line, matrix, component or step at fault. Messages count from 1.</param>
/// <param name="cause">What is wrong there.</param>
public sealed class GmrException(string place, string cause) : Exception($"{place}: {cause}")
{
    /// <summary>The file, line, matrix, component or step at fault.</summary>
    public string Place { get; } = place;

    /// <summary>What is wrong there.</summary>
    public string Cause { get; } = cause;

    /// <summary>The same failure as a value.</summary>
    public GmrError ToError() => new(Place, Cause);

    /// <summary>The same failure, placed inside something larger such as a file.</summary>
    public GmrException Within(string outerPlace) => new($"{outerPlace}, {Place}", Cause);
}
