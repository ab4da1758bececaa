using System.Runtime.InteropServices;
using System.Text;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>
/// Standard output or error on Windows. The console's own stream hides a closed pipe, and shows UTF-8 only if the code page
/// is changed, which outlasts the process. So a pipe or a file gets the bytes, and a console gets UTF-16.
/// </summary>
internal sealed unsafe partial class WindowsStream(WindowsStream.Writer<byte>? bytes, WindowsStream.Writer<char>? chars)
    : OneWayStream
{
    private const int BrokenPipe = 109;
    private const int PipeClosing = 232;
    private const int PipeNotConnected = 233;

    /// <summary>It holds a character whose bytes come in two writes.</summary>
    private readonly Decoder decoder = Terminal.Utf8.GetDecoder();

    /// <summary>Writes some of the items, and gives the system's error code or 0.</summary>
    public delegate int Writer<T>(ReadOnlySpan<T> items, out int written);

    public static WindowsStream Output => Open(-11);

    public static WindowsStream Error => Open(-12);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (chars is null)
        {
            WriteAll(bytes!, buffer);
            return;
        }

        char[] text = new char[Terminal.Utf8.GetMaxCharCount(buffer.Length)];
        WriteAll(chars, text.AsSpan(0, decoder.GetChars(buffer, text, flush: false)));
    }

    private static void WriteAll<T>(Writer<T> write, ReadOnlySpan<T> items)
    {
        for (int written; !items.IsEmpty; items = items[written..])
        {
            int code = write(items, out written);
            if (code != 0)
            {
                bool isClosed = code is BrokenPipe or PipeClosing or PipeNotConnected;
                throw new IOException(Marshal.GetPInvokeErrorMessage(code), isClosed ? Descriptor.BrokenPipe : code | int.MinValue);
            }
        }
    }

    private static WindowsStream Open(int number)
    {
        nint handle = GetStdHandle(number);
        return GetConsoleMode(handle, out _) == 0 ? new(ToFile, null) : new(null, ToConsole);

        int ToFile(ReadOnlySpan<byte> items, out int written)
        {
            fixed (byte* start = items)
            {
                return WriteFile(handle, start, items.Length, out written, 0) == 0 ? Marshal.GetLastPInvokeError() : 0;
            }
        }

        int ToConsole(ReadOnlySpan<char> items, out int written)
        {
            fixed (char* start = items)
            {
                return WriteConsoleW(handle, start, items.Length, out written, 0) == 0 ? Marshal.GetLastPInvokeError() : 0;
            }
        }
    }

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int number);

    [LibraryImport("kernel32")]
    private static partial int GetConsoleMode(nint handle, out int mode);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int WriteFile(nint handle, byte* bytes, int count, out int written, nint overlapped);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int WriteConsoleW(nint handle, void* chars, int count, out int written, nint reserved);
}
