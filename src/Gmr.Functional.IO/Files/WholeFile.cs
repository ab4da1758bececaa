namespace Gmr.Functional.IO;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place and renamed into it. Disposing without
/// a commit keeps the old file. A pipe or a device cannot be replaced, and is written directly.
/// </summary>
internal sealed class WholeFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly FileStream stream;
    private readonly string target;
    private readonly string? draft;

    private WholeFile(string name, FileStream stream, string target, string? draft) =>
        (Name, this.stream, this.target, this.draft) = (name, stream, target, draft);

    /// <summary>The path as the caller gave it.</summary>
    public string Name { get; }

    /// <summary>Unbuffered, so that closing it cannot fail.</summary>
    public Stream Stream => stream;

    /// <exception cref="GmrException">The file cannot be written there.</exception>
    public static WholeFile Open(string path)
    {
        try
        {
            string target = RealPath(path);
            bool exists = Path.Exists(target) || (Path.Exists(path) && target.StartsWith("/proc/", StringComparison.Ordinal));
            if (exists && OpenIfSpecial(path, target) is FileStream special)
            {
                return new(path, special, target, null);
            }

            string draft = Path.Join(Path.GetDirectoryName(target), $".gmr-{Path.GetRandomFileName()}.tmp");
            FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.Write, Share = FileShare.Delete, BufferSize = 0 };
            if (exists && !OperatingSystem.IsWindows())
            {
                options.UnixCreateMode = File.GetUnixFileMode(target);
                FileStream replacement = new(draft, options);

                // Creation passes the mode through the umask.
                File.SetUnixFileMode(replacement.SafeFileHandle, options.UnixCreateMode.Value);
                return new(path, replacement, target, draft);
            }

            return new(path, new(draft, options), target, draft);
        }
        catch (Exception failure) when (FileFault.Is(failure))
        {
            throw new GmrException(path.Length == 0 ? "\"\"" : path, $"cannot be written: {FileFault.Cause(failure, path)}");
        }
    }

    /// <exception cref="GmrException">The file cannot be written.</exception>
    public static void Write(string path, ReadOnlySpan<byte> content)
    {
        using WholeFile file = Open(path);
        try
        {
            file.Stream.Write(content);
            file.Settle();
            file.Commit();
        }
        catch (Exception failure) when (FileFault.Is(failure))
        {
            throw new GmrException(path, $"cannot be written: {FileFault.Cause(failure, path)}");
        }
    }

    /// <summary>The absolute path with every symbolic link followed, so that a link is written through and not replaced.</summary>
    public static string RealPath(string path) => RealPath(Path.GetFullPath(path), MostLinks);

    /// <summary>Waits for the disk, which is where a network file system reports that it is full.</summary>
    public void Settle() => stream.Flush(flushToDisk: draft is not null);

    public void Commit()
    {
        stream.Dispose();
        if (draft is not null)
        {
            File.Move(draft, target, overwrite: true);
        }
    }

    /// <summary>Removes what has not been committed. Safe while another thread still writes.</summary>
    public void Discard()
    {
        if (draft is not null && File.Exists(draft))
        {
            File.Delete(draft);
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        Discard();
    }

    private static string RealPath(string full, int linksLeft)
    {
        if (Path.GetDirectoryName(full) is not string parent)
        {
            return full;
        }

        string folder = RealPath(parent, linksLeft);
        string inFolder = Path.Join(folder, Path.GetFileName(full));
        return linksLeft > 0 && new FileInfo(inFolder).LinkTarget is string link ? RealPath(Path.GetFullPath(link, folder), linksLeft - 1) : inFolder;
    }

    /// <summary>Opening the old file also refuses one that is read-only, which a rename would not.</summary>
    private static FileStream? OpenIfSpecial(string path, string target)
    {
        FileStream old = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        bool isDevice = target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (isDevice || !old.CanSeek)
        {
            return old;
        }

        old.Dispose();
        return null;
    }
}
