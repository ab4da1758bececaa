namespace Gmr.Functional.Cli;

/// <summary>An input that runs an action before each read, which may wait: a live filter then never sits on finished rows.</summary>
internal sealed class EagerInput(Stream input, Action beforeRead) : OneWayStream
{
    public override int Read(Span<byte> buffer)
    {
        beforeRead();
        return input.Read(buffer);
    }
}
