using LanguageExt;

namespace Gmr.Functional;

/// <summary>Turns the throwing form of any call, or of a whole pipeline, into a value.</summary>
public static class Attempt
{
    /// <summary>
    /// The result, or a <see cref="GmrError"/> for bad input. Cancellation and bugs still throw.
    /// A lazy sequence fails only as it is read, so pass it to <see cref="Each"/> or <see cref="All"/>.
    /// </summary>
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

    /// <summary>The items of a lazy sequence, still lazily. If it fails, its error is the last item.</summary>
    public static IEnumerable<Fin<T>> Each<T>(IEnumerable<T> items)
    {
        // Wrapped, so that a failure in opening the sequence is caught too.
        using IEnumerator<T> cursor = Deferred(items).GetEnumerator();
        while (true)
        {
            Fin<bool> moved = Run(cursor.MoveNext);
            if (moved.IsFail)
            {
                yield return Fin<T>.Fail((LanguageExt.Common.Error)moved);
                yield break;
            }

            if (!(bool)moved)
            {
                yield break;
            }

            yield return Fin<T>.Succ(cursor.Current);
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

    private static IEnumerable<T> Deferred<T>(IEnumerable<T> items)
    {
        foreach (T item in items)
        {
            yield return item;
        }
    }
}
