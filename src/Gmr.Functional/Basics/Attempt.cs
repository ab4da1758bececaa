using LanguageExt;

namespace Gmr.Functional;

/// <summary>Turns the throwing form of any call, or of a whole pipeline, into a value.</summary>
public static class Attempt
{
    /// <summary>The result, or a <see cref="GmrError"/> for bad input. Cancellation and bugs still throw.</summary>
    public static Fin<T> Run<T>(Func<T> call)
    {
        try
        {
            return Fin<T>.Succ(call());
        }
        catch (GmrException failure)
        {
            return Fin<T>.Fail(failure.ToError());
        }
    }
}
