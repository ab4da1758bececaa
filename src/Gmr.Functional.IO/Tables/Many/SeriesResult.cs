using LanguageExt;

namespace Gmr.Functional.IO;

/// <summary>What came of one series among many: a value, or the fault of that series alone.</summary>
public sealed record SeriesResult<T>
{
    private readonly T? value;
    private readonly (string Place, string Cause)? fault;

    internal SeriesResult(string name, Func<T> work)
    {
        Name = name;
        try
        {
            value = work();
        }
        catch (GmrException failure)
        {
            fault = (failure.Place, failure.Cause);
        }
    }

    /// <summary>The series' value in the column that tells them apart.</summary>
    public string Name { get; }

    /// <summary>What the work gave.</summary>
    /// <exception cref="GmrException">The series failed.</exception>
    public T Value => fault is (string place, string cause) ? throw new GmrException(place, cause) : value!;

    /// <summary>Null unless the series failed.</summary>
    public GmrError? Error => fault is (string place, string cause) ? new(place, cause) : null;

    /// <summary>The value or the error.</summary>
    public Fin<T> ToFin() => Attempt.Run(() => Value);

    /// <summary>The name, then the value or the error.</summary>
    public override string ToString() =>
        fault is (string place, string cause) ? $"{Name} failed: {place}: {cause}" : $"{Name}: {value}";
}
