using System.Runtime.InteropServices;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>
/// Files being written. They replace the old ones together, and a failure or a signal before then removes them all.
/// </summary>
internal sealed class Drafts : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new(), opening = new();
    private readonly List<WholeFile> files = [];
    private readonly PosixSignalRegistration[] signals;

    public Drafts() => signals =
        [On(PosixSignal.SIGHUP, 129), On(PosixSignal.SIGINT, 130), On(PosixSignal.SIGQUIT, 131), On(PosixSignal.SIGTERM, 143)];

    public Stream Open(string path)
    {
        lock (opening)
        {
            WholeFile file = WholeFile.Open(path);
            lock (gate)
            {
                files.Add(file);
            }

            return WriteFailure.Naming(path, file.Stream);
        }
    }

    /// <summary>Puts the files in their places in the order of their opening, but for one that may be held back.</summary>
    public void Commit(string? heldBack = null)
    {
        files.ForEach(file => WriteFailure.Guard(file.Name, file.Settle));
        lock (gate)
        {
            foreach (WholeFile file in files.FindAll(file => file.Name != heldBack))
            {
                WriteFailure.Guard(file.Name, file.Commit);
                files.Remove(file);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            files.ForEach(file => file.Dispose());
            files.Clear();
        }

        Array.ForEach(signals, signal => signal.Dispose());
    }

    private PosixSignalRegistration On(PosixSignal signal, int exitCode) => PosixSignalRegistration.Create(signal, _ =>
    {
        // The locks are kept, so the run gets no further. An opening may never end, since a named pipe waits for its reader.
        opening.TryEnter(Grace);
        gate.Enter();
        files.ForEach(file => file.Discard());

        // The signal itself now ends the process, unless it is ignored, as it is for the first process of a container.
        new Thread(() =>
        {
            Thread.Sleep(Grace);
            Environment.Exit(exitCode);
        }).Start();
    });
}
