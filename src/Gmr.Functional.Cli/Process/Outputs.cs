using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Everywhere that a run writes. The files are opened before the work, so that a bad path is refused at once.</summary>
internal sealed class Outputs(Terminal terminal) : IDisposable
{
    private const string StandardOutput = "standard output";

    private readonly Dictionary<string, Stream> byFlag = [];
    private Drafts? drafts;
    private string? statePath;

    /// <summary>Whether the result goes to a file of its own.</summary>
    public bool ResultIsFile => byFlag.ContainsKey(Flag.Output);

    public Stream Result => field ??= byFlag.GetValueOrDefault(Flag.Output) ?? WriteFailure.Naming(StandardOutput, terminal.Output);

    public static bool IsStandard(string path) => path is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";

    public static StreamWriter TextOn(Stream stream) => new(stream, Terminal.Utf8, 1 << 14) { NewLine = "\n" };

    /// <summary>Outputs of which one goes to a stream, and the result, if that is another, nowhere.</summary>
    public static Outputs Only(string flag, Stream stream, Terminal terminal) => new(terminal) { byFlag = { [flag] = stream } };

    public void Open(Request request)
    {
        statePath = request.Text(Flag.SaveState);
        List<Use> uses =
            [new("the input", request.Source), new(Flag.Model, request.Text(Flag.Model)), new(Flag.Resume, request.Text(Flag.Resume))];
        uses.ForEach(input => input.RequireInherited("read"));
        foreach (string flag in new[] { Flag.Output, Flag.Plot, Flag.Report, Flag.SaveState })
        {
            if (request.Text(flag) is not string path || (flag == Flag.Output && IsStandard(path)))
            {
                continue;
            }

            if (IsStandard(path))
            {
                throw new GmrException(flag, "needs a file name, since standard output is for the result");
            }

            Use output = new(flag, path);
            output.RequireInherited("written");
            RequireUnshared(output, uses);
            uses.Add(output);
            drafts ??= new();
            byFlag[flag] = drafts.Open(path);
        }
    }

    /// <summary>Writes a file that was asked for beside the result.</summary>
    public void WriteFile(string flag, string content) => byFlag[flag].Write(Terminal.Utf8.GetBytes(content));

    public void WriteFile(string flag, Action<JsonSink> content) => JsonSink.Write(byFlag[flag], content);

    /// <summary>
    /// Writes the result and puts every file in its place. Files go before standard output, whose reader, such as
    /// <c>head</c>, may leave early. A saved state goes last: once it has moved on, the rows cannot be answered again.
    /// </summary>
    private void Finish(Action<Stream> result)
    {
        if (!ResultIsFile)
        {
            drafts?.Commit(heldBack: statePath);
        }

        result(Result);
        Commit();
    }

    /// <summary>Finishes with the writer for the format that was asked for.</summary>
    public void Finish(Format format, Action<JsonSink> json, Action<TextWriter> csv, Action<TextWriter> text) =>
        Finish(format == Format.Json ? stream => JsonSink.Write(stream, json) : AsText(format == Format.Csv ? csv : text));

    public void FinishText(Action<TextWriter> result) => Finish(AsText(result));


    /// <summary>Puts every file in its place, once the result has been written.</summary>
    public void Commit()
    {
        if (statePath is not null && !ResultIsFile && terminal.Output is Descriptor output)
        {
            WriteFailure.Guard(StandardOutput, () => Unix.Sync(output.Number));
        }

        drafts?.Commit();
    }

    public void Dispose() => drafts?.Dispose();

    private static Action<Stream> AsText(Action<TextWriter> result) => stream =>
    {
        StreamWriter text = TextOn(stream);
        result(text);
        text.Flush();
    };

    private static void RequireUnshared(Use output, List<Use> uses)
    {
        // A state may replace the one that it grew from.
        if (uses.Find(use => use.IsSameFile(output) && (use.Role, output.Role) is not (Flag.Resume, Flag.SaveState)) is Use other)
        {
            throw new GmrException(
                output.Path!, $"is both {other.Role} and {output.Role}, so it would be overwritten; give {output.Role} another name");
        }
    }

    private sealed record Use(string Role, string? Path)
    {
        public bool IsSameFile(Use other) =>
            Real is not (null or "/dev/null")
            && Real.Equals(other.Real, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

        /// <summary>Any other descriptor is one of the runtime's own.</summary>
        public void RequireInherited(string done)
        {
            if (Followed(Path, Paths.RealOrDescriptor) is string end && Paths.OwnDescriptor(end) is int number && !Unix.IsInherited(number))
            {
                throw new GmrException(Path!, $"cannot be {done}: the command was started with no such descriptor");
            }
        }

        private string? Real => field ??= Followed(Path == "-" ? "/dev/stdin" : Path, Paths.Real);

        /// <summary>Null for what leads nowhere, which is refused when it is opened.</summary>
        private static string? Followed(string? path, Func<string, string> follow)
        {
            try
            {
                return path is null ? null : follow(path);
            }
            catch (Exception failure) when (FileFault.Is(failure))
            {
                return null;
            }
        }
    }
}
