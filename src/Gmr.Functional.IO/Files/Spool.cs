namespace Gmr.Functional.IO;

/// <summary>Bytes put by to be read again: in memory while they are few, and then in a temporary file that leaves no trace.</summary>
internal sealed class Spool : OneWayStream
{
    private const int MostInMemory = 1 << 20;

    private Stream store = new MemoryStream();

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            if (store is MemoryStream memory && memory.Length + buffer.Length > MostInMemory)
            {
                store = Temporary();
                memory.WriteTo(store);
            }

            store.Write(buffer);
        }
        catch (Exception failure) when (FileFault.Is(failure))
        {
            throw new GmrException(
                Path.GetTempPath(), $"cannot hold a temporary file: {FileFault.Cause(failure, "")}; TMPDIR names another folder");
        }
    }

    /// <summary>All that was written, from the start. It lasts as long as the spool.</summary>
    public Stream Rewound()
    {
        store.Position = 0;
        return store;
    }

    protected override void Dispose(bool disposing)
    {
        store.Dispose();
        base.Dispose(disposing);
    }

    private static FileStream Temporary()
    {
        string path = Path.GetTempFileName();
        FileOptions closing = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        FileStream file = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0, closing);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }
}
