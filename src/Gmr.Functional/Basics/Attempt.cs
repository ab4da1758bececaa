using LanguageExt;

namespace Gmr.Functional;

/// <summary>Turns the throwing form of any call, or of a whole pipeline, into a value.</summary>
public static class Attempt
{
    /// <summary>
    /// The result, or a <see cref="GmrError"/> for bad input. Cancellation and bugs still throw.
    /// A <c>Fin</c> cannot hold null, so a null result is an error too.
    /// A lazy sequence fails only as it is read, so pass it to <see cref="Each"/> or <see cref="All"/>.
    /// </summary>
    public static Fin<T> Run<T>(Func<T> call)
    {
        try
        {
            return Held(call());
        }
        catch (GmrException failure)
        {
            return Fin<T>.Fail(failure.ToError());
        }
    }

    /// <summary>The items, still lazily, with an error for each null. If it fails, its error is the last item.</summary>
    public static IEnumerable<Fin<T>> Each<T>(IEnumerable<T> items)
    {
        // Wrapped, so that a failure in opening the sequence is caught too, and so that it ends after a failure.
        using IEnumerator<T> cursor = Deferred(items).GetEnumerator();
        for (Fin<bool> moved = Run(cursor.MoveNext); moved.IfFail(true); moved = Run(cursor.MoveNext))
        {
            yield return moved.Bind(_ => Held(cursor.Current));
        }
    }

    /// <summary>Every item of a finite lazy sequence, read now, or its error.</summary>
    public static Fin<IReadOnlyList<T>> All<T>(IEnumerable<T> items) => Run<IReadOnlyList<T>>(() => new ValueList<T>([.. items]));

    /// <summary>Every fault, or if there is none, what <paramref name="build"/> makes.</summary>
    internal static Validation<GmrError, T> Gather<T>(IEnumerable<GmrException> faults, Func<T> build)
    {
        GmrError[] errors = [.. faults.Select(fault => fault.ToError())];
        return errors.Length == 0 ? Validation<GmrError, T>.Success(build()) : Validation<GmrError, T>.Fail(errors.ToSeq());
    }

    private static Fin<T> Held<T>(T value) =>
        value is null ? Fin<T>.Fail(new GmrError("result", "is null, which a Fin cannot hold; give an Option")) : Fin<T>.Succ(value);

    private static IEnumerable<T> Deferred<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            yield return item;
        }
    }
}
