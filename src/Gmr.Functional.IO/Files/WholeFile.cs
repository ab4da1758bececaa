namespace Gmr.Functional.IO;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place and renamed into it. Disposing without
/// a commit keeps the old file. A pipe, a device or an open descriptor cannot be replaced, and is written directly.
/// </summary>
/// <param name="name">The path as the caller gave it.</param>
/// <param name="stream">Unbuffered, so that closing it cannot fail.</param>
/// <param name="target">Where the path leads.</param>
/// <param name="draft">The file that will take its place, unless it is written directly.</param>
internal sealed class WholeFile(string name, Stream stream, string target, string? draft) : IDisposable
{
    public string Name => name;

    public Stream Stream => stream;

    /// <exception cref="GmrException">The file cannot be written there.</exception>
    public static WholeFile Open(string path)
    {
        try
        {
            string target = Paths.RealOrDescriptor(path);
            if (Paths.OwnDescriptor(target) is int number)
            {
                return new(path, new Descriptor(number), target, null);
            }

            if (Path.EndsInDirectorySeparator(path))
            {
                throw new DirectoryNotFoundException();
            }

            bool exists = Path.Exists(target);
            if (exists && OpenIfSpecial(target) is FileStream special)
            {
                return new(path, special, target, null);
            }

            string draft = Path.Join(Path.GetDirectoryName(target), $".gmr-{Path.GetRandomFileName()}.tmp");
            return new(path, Create(draft, exists ? target : null), target, draft);
        }
        catch (Exception failure) when (FileFault.Is(failure))
        {
            throw Unwritable(path, failure);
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
            throw Unwritable(path, failure);
        }
    }

    /// <summary>Waits for the disk, which is where a network file system reports that it is full.</summary>
    public void Settle()
    {
        if (draft is null || stream is not FileStream file)
        {
            return;
        }

        // On Unix the stream's own flush returns normally when fsync fails.
        if (OperatingSystem.IsWindows())
        {
            file.Flush(flushToDisk: true);
        }
        else
        {
            Unix.Sync((int)file.SafeFileHandle.DangerousGetHandle());
        }
    }

    public void Commit()
    {
        stream.Dispose();
        if (draft is null)
        {
            return;
        }

        if (OperatingSystem.IsWindows() && File.Exists(target))
        {
            // Unlike a move, this keeps the old file's access list.
            File.Replace(draft, target, null, ignoreMetadataErrors: true);
            return;
        }

        File.Move(draft, target, overwrite: true);
        if (!OperatingSystem.IsWindows())
        {
            Unix.SyncFolder(Path.GetDirectoryName(target)!);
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

    private static GmrException Unwritable(string path, Exception failure) =>
        new(path.Length == 0 ? "\"\"" : path, $"cannot be written: {FileFault.Cause(failure, path)}");

    private static FileStream Create(string draft, string? like)
    {
        if (like is null || OperatingSystem.IsWindows())
        {
            return new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        }

        // Private at first, since whoever opened it now could read on whatever its access became.
        FileStream replacement = new(draft, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = FileShare.Delete,
            BufferSize = 0,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        });
        try
        {
            Access.Copy(like, replacement.SafeFileHandle);
            return replacement;
        }
        catch
        {
            replacement.Dispose();
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>Opening the old file also refuses one that is read-only, which a rename would not.</summary>
    private static FileStream? OpenIfSpecial(string target)
    {
        FileStream old = FileFault.Open(target, FileAccess.Write);
        bool isDevice = target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (isDevice || !old.CanSeek)
        {
            return old;
        }

        // Another process's descriptor, such as the log of a container.
        if (Paths.IsDescriptor(target))
        {
            old.Seek(0, SeekOrigin.End);
            return old;
        }

        old.Dispose();
        return null;
    }
}
