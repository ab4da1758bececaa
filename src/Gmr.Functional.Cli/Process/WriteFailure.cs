using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>An output that the system would not take, such as on a full disk. It is no fault of the input.</summary>
internal sealed class WriteFailure(string name, Exception cause)
    : Exception($"{name}: cannot be written: {FileFault.Cause(cause, name)}", cause)
{
    public bool IsClosedPipe => InnerException is IOException { HResult: Descriptor.BrokenPipe };

    public static void Guard(string name, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (FileFault.Is(failure))
        {
            throw new WriteFailure(name, failure);
        }
    }

    /// <summary>The same stream, whose failures carry the output's name.</summary>
    public static Stream Naming(string name, Stream stream) => new Named(name, stream);

    private sealed class Named(string name, Stream stream) : OneWayStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            try
            {
                stream.Write(buffer);
            }
            catch (Exception failure) when (FileFault.Is(failure))
            {
                throw new WriteFailure(name, failure);
            }
        }
    }
}
