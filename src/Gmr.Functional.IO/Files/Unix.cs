using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Gmr.Functional.IO;

/// <summary>The system calls that .NET lacks, or whose failure it hides.</summary>
internal static unsafe partial class Unix
{
    public const int Interrupted = 4;

    private const int InvalidArgument = 22;
    private const int ReadOnlyFileSystem = 30;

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
        while (FSync(descriptor) != 0)
        {
            int code = Marshal.GetLastPInvokeError();
            if (code is InvalidArgument or ReadOnlyFileSystem || code == NotSupported)
            {
                return;
            }

            if (code != Interrupted)
            {
                throw Failure(code);
            }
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
    /// Gives a new file the owner and group of an old one. Only root may give a file away, so others keep just the group.
    /// </summary>
    public static void CopyOwner(string from, int to)
    {
        if (OwnerOf(from) is (uint user, uint group) && FChown(to, user, group) != 0)
        {
            _ = FChown(to, uint.MaxValue, group);
        }
    }

    /// <summary>
    /// Whether a descriptor is open and came from the parent process, unlike those that the runtime opens for itself.
    /// </summary>
    public static bool IsInherited(int descriptor) => FControl(descriptor, 1) == 0;

    private static (uint User, uint Group)? OwnerOf(string path)
    {
        // The offsets are those of Linux's struct statx, and of macOS's struct stat with 64-bit inodes.
        const int WorkingFolder = -100;
        const uint UserAndGroup = 0x18;
        uint* status = stackalloc uint[64];
        try
        {
            if (OperatingSystem.IsLinux())
            {
                return StatX(WorkingFolder, path, 0, UserAndGroup, status) == 0 ? (status[5], status[6]) : null;
            }

            return OperatingSystem.IsMacOS() && Stat64(path, status) == 0 ? (status[4], status[5]) : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FSync(int descriptor);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int FChown(int descriptor, uint user, uint group);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int FControl(int descriptor, int command);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int StatX(int folder, string path, int flags, uint wanted, uint* status);

    [LibraryImport("libc", EntryPoint = "stat64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat64(string path, uint* status);
}
