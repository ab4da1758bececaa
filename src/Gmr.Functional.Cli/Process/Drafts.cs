using System.Runtime.InteropServices;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>Files being written. They replace the old ones together, and a failure or a signal before then removes them all.</summary>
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

    public void Commit()
    {
        files.ForEach(file => WriteFailure.Guard(file.Name, file.Settle));
        lock (gate)
        {
            // After a signal the drafts are gone, so these renames fail and the old files stay.
            files.ForEach(file => WriteFailure.Guard(file.Name, file.Commit));
            files.Clear();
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
