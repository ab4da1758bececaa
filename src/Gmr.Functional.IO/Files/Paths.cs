using System.Globalization;

namespace Gmr.Functional.IO;

/// <summary>Where a path leads, as the system follows it. .NET removes ".." as text, which is wrong after a symbolic link.</summary>
internal static class Paths
{
    private const int MostLinks = 40;

    /// <summary>The absolute path with every symbolic link followed.</summary>
    public static string Real(string path) => Follow(path, stopsAtDescriptor: false);

    /// <summary>The same, but a name for an open descriptor, such as /dev/stderr, leads no further than that.</summary>
    public static string RealOrDescriptor(string path) => Follow(path, stopsAtDescriptor: true);

    /// <summary>The number of this process's descriptor that a followed path names.</summary>
    public static int? OwnDescriptor(string followed) =>
        IsDescriptor(followed)
        && (followed.StartsWith("/dev/", StringComparison.Ordinal) || followed.Split('/')[2] == $"{Environment.ProcessId}")
        && int.TryParse(Path.GetFileName(followed), NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;

    public static bool IsDescriptor(string followed) =>
        followed.Split('/') is ["", "dev", "fd", _] or ["", "proc", _, "fd", _] or ["", "proc", _, "task", _, "fd", _];

    private static string Follow(string path, bool stopsAtDescriptor)
    {
        // Windows does remove ".." as text. The call also refuses what is no path at all.
        string full = Path.GetFullPath(path);
        Stack<string> ahead = [];
        string folder = Path.IsPathRooted(path) ? "" : Environment.CurrentDirectory;
        string reached = Start(OperatingSystem.IsWindows() ? full : Path.Join(folder, path), "", ahead);
        for (int links = 0; ahead.TryPop(out string? part);)
        {
            string next = part == ".." ? Path.GetDirectoryName(reached) ?? reached : Path.Join(reached, part);
            bool isEnd = stopsAtDescriptor && ahead.Count == 0 && IsDescriptor(next);
            string? link = isEnd ? null : new FileInfo(next).LinkTarget;
            if (link is not null && ++links > MostLinks)
            {
                throw new IOException("its symbolic links run in a circle");
            }

            reached = link is null ? next : Start(link, reached, ahead);
        }

        return reached;
    }

    /// <summary>Puts the parts of a path ahead, and gives the folder that they start from.</summary>
    private static string Start(string path, string folder, Stack<string> ahead)
    {
        string root = Path.GetPathRoot(path) ?? "";
        string[] parts = path[root.Length..].Split([Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar]);
        for (int index = parts.Length - 1; index >= 0; index--)
        {
            if (parts[index] is not ("" or "."))
            {
                ahead.Push(parts[index]);
            }
        }

        return root.Length > 0 ? root : folder;
    }
}
