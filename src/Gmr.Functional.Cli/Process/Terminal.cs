using System.Text;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The three standard streams. Each is opened on first use, since the console is slow to start.</summary>
internal sealed class Terminal(Func<Stream> input, Func<Stream> output, Func<Stream> error, Func<bool> isWatched)
{
    private const int LongestMessage = 2000;

    public static UTF8Encoding Utf8 { get; } = new(encoderShouldEmitUTF8Identifier: false);

    public Stream Input => field ??= input();

    public Stream Output => field ??= output();

    /// <summary>Whether standard error is a terminal, where progress is worth showing.</summary>
    public bool IsWatched => isWatched();

    /// <summary>The line of progress now on show, which a message must clear.</summary>
    private int ShownWidth { get; set; }

    private List<string>? Kept { get; init; }

    private Stream Error => field ??= error();

    public static Terminal OfProcess() => OperatingSystem.IsWindows()
        ? new(Console.OpenStandardInput, () => WindowsStream.Output, () => WindowsStream.Error, () => !Console.IsErrorRedirected)
        : new(() => Descriptor.Inherited(0), () => Descriptor.Inherited(1), () => Descriptor.Inherited(2), () => Descriptor.IsTerminal(2));

    /// <summary>One with no streams, which keeps what it is told to say.</summary>
    public static Terminal Keeping(List<string> messages) =>
        new(() => Stream.Null, () => Stream.Null, () => Stream.Null, () => false) { Kept = messages };

    /// <summary>An error or a notice, as one line.</summary>
    public void Say(string message)
    {
        Kept?.Add(message);
        ShowProgress("");
        Write($"gmr: {Quoted.Printable(message, LongestMessage)}\n");
    }

    /// <summary>Replaces the line of progress. An empty line clears it.</summary>
    public void ShowProgress(string line)
    {
        if (line.Length + ShownWidth > 0)
        {
            Write($"\r{line.PadRight(ShownWidth)}\r");
            ShownWidth = line.Length;
        }
    }

    private void Write(string text)
    {
        try
        {
            Error.Write(Utf8.GetBytes(text));
        }
        catch (IOException)
        {
            // There is nowhere left to say so, and the exit code still tells how the run went.
        }
    }
}
