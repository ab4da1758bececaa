namespace Gmr.Functional;

/// <summary>The value made from the latest matrices, kept for as long as the next steps have the same ones.</summary>
internal sealed class Memo<T>
    where T : class
{
    private ImmutableMatrix[] latest = [];
    private T? value;

    public T For(ImmutableMatrix[] matrices, Func<ImmutableMatrix[], T> make)
    {
        bool isSame = value is not null;
        for (int index = 0; isSame && index < matrices.Length; index++)
        {
            isSame = matrices[index] == latest[index];
        }

        value = isSame ? value! : make(matrices);
        latest = matrices;
        return value;
    }
}
