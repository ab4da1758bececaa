namespace Gmr.Functional.Cli;

/// <summary>A pipe that sends off the answers so far before each wait for more rows.</summary>
internal sealed class EagerInput(Stream pipe, Action beforeWaiting) : OneWayStream
{
    public override int Read(Span<byte> buffer)
    {
        beforeWaiting();
        return pipe.Read(buffer);
    }
}
