using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Gmr.Functional.IO;

/// <summary>The system calls that .NET lacks, or whose failure it hides.</summary>
internal static partial class Unix
{
    public const int Interrupted = 4;

    private const int NoDevice = 19, InvalidArgument = 22, NoSuchControl = 25, ReadOnlyFileSystem = 30;

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    private static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    private static int CloseOnExec => OperatingSystem.IsLinux() ? 0x80000 : 0x1000000;

    public static IOException Failure(int code) => new(Marshal.GetPInvokeErrorMessage(code), code);

    /// <summary>
    /// Opens a file without asking for the advisory lock that .NET does, which another program may hold on our behalf.
    /// </summary>
    public static SafeFileHandle OpenUnlocked(string path, FileAccess access)
    {
        int descriptor = Open(path, (access == FileAccess.Write ? 1 : 0) | CloseOnExec);
        return descriptor >= 0 ? new(descriptor, ownsHandle: true) : throw Failure(Marshal.GetLastPInvokeError());
    }

    /// <summary>Waits for the disk. What has no disk, such as a pipe, passes.</summary>
    public static void Sync(int descriptor)
    {
        // On macOS, fsync leaves the bytes in the drive's own cache. This is F_FULLFSYNC.
        const int FullSync = 51;
        if (Synced(() => FSync(descriptor)) && OperatingSystem.IsMacOS())
        {
            Synced(() => FControl(descriptor, FullSync));
        }
    }

    /// <summary>Makes a rename last through a loss of power. A folder that may be written but not read cannot be asked.</summary>
    public static void SyncFolder(string folder)
    {
        int descriptor = Open(folder, CloseOnExec);
        if (descriptor >= 0)
        {
            using SafeFileHandle owner = new(descriptor, ownsHandle: true);
            Sync(descriptor);
        }
    }

    /// <summary>
    /// Whether a descriptor is open and came from the parent process, unlike those that the runtime opens for itself.
    /// </summary>
    public static bool IsInherited(int descriptor) => FControl(descriptor, 1) == 0;

    /// <summary>False if the file does not offer this call.</summary>
    private static bool Synced(Func<int> call)
    {
        while (call() < 0)
        {
            int code = Marshal.GetLastPInvokeError();
            if (code != Interrupted)
            {
                bool isUnoffered = code is NoDevice or InvalidArgument or NoSuchControl or ReadOnlyFileSystem || code == NotSupported;
                return isUnoffered ? false : throw Failure(code);
            }
        }

        return true;
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    private static partial int FControl(int descriptor, int command);
}
