using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace Gmr.Functional.IO;

/// <summary>Who may use a file: its owner, its group, its mode and its access list.</summary>
[UnsupportedOSPlatform("windows")]
internal static unsafe partial class Access
{
    private const string PosixList = "system.posix_acl_access";

    /// <summary>Gives a new file the access of an old one, and none that its folder handed down.</summary>
    public static void Copy(string from, SafeFileHandle to)
    {
        const UnixFileMode Group = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;
        int file = (int)to.DangerousGetHandle();
        UnixFileMode mode = File.GetUnixFileMode(from);
        bool keepsGroup = CopyOwner(from, file);
        bool listHoldsMode = OperatingSystem.IsLinux() && CopyLinuxList(from, file);
        if (OperatingSystem.IsMacOS())
        {
            CopyMacList(from, file);
        }

        if (!keepsGroup || !listHoldsMode)
        {
            // The members of another group get no more than everyone had.
            File.SetUnixFileMode(to, keepsGroup ? mode : mode & (~Group | (UnixFileMode)((int)mode << 3)));
        }
    }

    /// <summary>Only root may give a file away, and others only to a group of their own. False if the group is lost.</summary>
    private static bool CopyOwner(string from, int to) =>
        OwnerOf(from) is not (uint user, uint group) || FChown(to, user, group) == 0 || FChown(to, uint.MaxValue, group) == 0;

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

    /// <summary>False if the old file has none.</summary>
    private static bool CopyLinuxList(string from, int to)
    {
        _ = RemoveAttribute(to, PosixList);
        byte[] list = new byte[1 << 16];
        foreach (string name in (string[])[PosixList, "system.nfs4_acl"])
        {
            nint length = GetAttribute(from, name, list, list.Length);
            if (length > 0)
            {
                return SetAttribute(to, name, list, length, 0) == 0 ? true : throw ListLost();
            }
        }

        return false;
    }

    private static void CopyMacList(string from, int to)
    {
        const int Extended = 0x100;
        nint old = GetList(from, Extended);
        nint list = old != 0 ? old : NewList(0);
        IOException? failure = SetList(to, list) != 0 && old != 0 ? ListLost() : null;
        _ = FreeList(list);
        if (failure is not null)
        {
            throw failure;
        }
    }

    private static IOException ListLost() => new($"its access list cannot be kept: {Marshal.GetLastPInvokeErrorMessage()}");

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int FChown(int file, uint user, uint group);

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int StatX(int folder, string path, int flags, uint wanted, uint* status);

    [LibraryImport("libc", EntryPoint = "stat64", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat64(string path, uint* status);

    [LibraryImport("libc", EntryPoint = "getxattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetAttribute(string path, string name, [Out] byte[] value, nint room);

    [LibraryImport("libc", EntryPoint = "fsetxattr", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetAttribute(int file, string name, byte[] value, nint length, int flags);

    [LibraryImport("libc", EntryPoint = "fremovexattr", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int RemoveAttribute(int file, string name);

    [LibraryImport("libc", EntryPoint = "acl_get_file", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint GetList(string path, int type);

    [LibraryImport("libc", EntryPoint = "acl_init")]
    private static partial nint NewList(int count);

    [LibraryImport("libc", EntryPoint = "acl_set_fd", SetLastError = true)]
    private static partial int SetList(int file, nint list);

    [LibraryImport("libc", EntryPoint = "acl_free")]
    private static partial int FreeList(nint list);
}
