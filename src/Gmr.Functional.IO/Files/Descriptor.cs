using System.Runtime.InteropServices;

namespace Gmr.Functional.IO;

/// <summary>
/// An open descriptor on Unix. The console's own stream hides a closed pipe, so an endless filter into <c>head</c> would
/// never stop, and a file stream keeps an offset of its own, so the next command into the same file would overwrite ours.
/// </summary>
internal sealed unsafe partial class Descriptor(int number) : OneWayStream
{
    public const int BrokenPipe = 32;

    public int Number => number;

    /// <summary>If the process was started without it, the runtime has taken its number, so every use must fail.</summary>
    public static Descriptor Inherited(int number) => new(Unix.IsInherited(number) ? number : -1);

    public static bool IsTerminal(int number) => IsATty(number) == 1;

    public override int Read(Span<byte> buffer)
    {
        fixed (byte* start = buffer)
        {
            nint count;
            while ((count = ReadSome(number, start, buffer.Length)) < 0)
            {
                WaitOrThrow();
            }

            return (int)count;
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        fixed (byte* start = buffer)
        {
            for (nint done = 0, count; done < buffer.Length; done += Math.Max(count, 0))
            {
                if ((count = WriteSome(number, start + done, buffer.Length - done)) < 0)
                {
                    WaitOrThrow();
                }
            }
        }
    }

    private static void WaitOrThrow()
    {
        int code = Marshal.GetLastPInvokeError();
        if (code != Unix.Interrupted && code != Unix.WouldBlock)
        {
            throw Unix.Failure(code);
        }

        Thread.Sleep(1);
    }

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint ReadSome(int descriptor, byte* buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteSome(int descriptor, byte* buffer, nint count);

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsATty(int descriptor);
}
