namespace Gmr.Functional.IO;

/// <summary>What the operating system said about a file, in a user's words.</summary>
internal static class FileFault
{
    public static bool Is(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static string Cause(Exception failure, string path) => failure switch
    {
        _ when Directory.Exists(path) => "is a folder, not a file",
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        ArgumentOutOfRangeException => "the file is larger than the system allows",
        ArgumentException or PathTooLongException => "is not a valid file name",

        // The system's message ends with the path, which may be that of a temporary file.
        _ => failure.Message.Split(" : '")[0],
    };

    /// <summary>Opens a file that exists, even if another program, such as <c>flock</c>, holds an advisory lock on it.</summary>
    public static FileStream Open(string path, FileAccess access)
    {
        try
        {
            return new(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (IOException failure) when (!OperatingSystem.IsWindows() && failure.HResult == Unix.WouldBlock)
        {
            return new(Unix.OpenUnlocked(path, access), access, bufferSize: 0);
        }
    }

    public static FileStream OpenRead(string path)
    {
        try
        {
            return Open(path.Contains("..", StringComparison.Ordinal) ? Paths.RealOrDescriptor(path) : path, FileAccess.Read);
        }
        catch (Exception failure) when (Is(failure))
        {
            throw new GmrException(path.Length == 0 ? "\"\"" : path, Cause(failure, path));
        }
    }
}
