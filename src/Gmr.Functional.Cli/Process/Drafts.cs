using System.Runtime.InteropServices;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>
/// Files being written. They replace the old ones together, and a failure or a signal before then removes them all.
/// </summary>
internal sealed class Drafts : IDisposable
{
    private readonly Lock gate = new();
    private readonly List<WholeFile> files = [];
    private readonly List<PosixSignalRegistration> signals = [];
    private bool isStopping;

    public Drafts()
    {
        foreach (PosixSignal signal in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT })
        {
            signals.Add(PosixSignalRegistration.Create(signal, Stop));
        }
    }

    public Stream Open(string path)
    {
        // Opened outside the lock, since a named pipe waits here for its reader.
        WholeFile file = WholeFile.Open(path);
        if (file.Stream is Descriptor descriptor && !Unix.IsInherited(descriptor.Number))
        {
            throw new GmrException(path, "cannot be written: the command was started with no such descriptor");
        }

        lock (gate)
        {
            files.Add(file);
            if (isStopping)
            {
                file.Discard();
            }
        }

        return WriteFailure.Naming(path, file.Stream);
    }

    /// <summary>Puts the files in their places in the order of their opening, but for one that may be held back.</summary>
    public void Commit(string? heldBack = null)
    {
        files.ForEach(file => WriteFailure.Guard(file.Name, file.Settle));
        lock (gate)
        {
            // After a signal the drafts are gone, so these renames fail and the old files stay.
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

        signals.ForEach(signal => signal.Dispose());
    }

    private void Stop(PosixSignalContext context)
    {
        lock (gate)
        {
            isStopping = true;
            files.ForEach(file => file.Discard());
        }
    }
}
