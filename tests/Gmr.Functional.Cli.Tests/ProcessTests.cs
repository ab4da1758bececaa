using System.Diagnostics;

namespace Gmr.Functional.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes and the limits of a disk.</summary>
public class ProcessTests : Workbench
{
    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(2);

    [UnixFact]
    public void SIGTERM_keeps_the_old_file() => Interrupt("TERM", 143);

    [UnixFact]
    public void Ctrl_C_keeps_the_old_file() => Interrupt("INT", 130);

    [UnixFact]
    public void A_disk_that_fills_keeps_the_old_file()
    {
        Put("out.json", "old");

        // The runtime's write-xor-execute mapping is a file too, and would meet the limit first.
        var outcome = Script("""trap '' XFSZ; ulimit -f 2; DOTNET_EnableWriteXorExecute=0 "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 --steps -o out.json""");
        Assert.Equal(1, outcome.Code);
        Assert.StartsWith("gmr: out.json: cannot be written: ", outcome.Error);
        Assert.Equal("old", Get("out.json"));
        Assert.Equal(["out.json"], FileNames);
    }

    [UnixFact]
    public void Standard_output_shares_its_place_in_a_file_with_other_commands()
    {
        Script("""{ echo before; "$GMR" reduce - --to 1 -o /dev/stdout < "$DATA/kitagawa-1d.json"; echo after; } > log""");
        Assert.Equal($"before\n{Gmr("reduce data/kitagawa-1d.json --to 1")}after\n", Get("log"));
    }

    [UnixFact]
    public void A_named_pipe_is_written_and_not_replaced() =>
        Assert.Equal(
            new(0, Gmr("reduce data/kitagawa-1d.json --to 1"), ""),
            Script("""mkfifo pipe; cat pipe & "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o pipe; wait; test -p pipe"""));

    [UnixFact]
    public void A_live_pipe_is_answered_row_by_row()
    {
        using var gmr = Start("""exec "$GMR" filter - --model "$DATA/nile-level-shift.json" --format csv""");
        string Answer() => gmr.StandardOutput.ReadLineAsync().WaitAsync(Hung).Result!;
        gmr.StandardInput.Write("year,flow\n1871,1120\n");
        Assert.StartsWith("time,observation,", Answer());
        Assert.StartsWith("1871,1120,", Answer());
        gmr.StandardInput.Write("1872,1160\n");
        Assert.StartsWith("1872,1160,", Answer());
        gmr.StandardInput.Close();
        Assert.True(gmr.WaitForExit(Hung) && gmr.ExitCode == 0);
    }

    /// <summary>Holding these rows or their steps would take several times the heap allowed.</summary>
    [UnixFact]
    public void An_endless_pipe_runs_in_a_small_heap_until_its_reader_leaves() =>
        Assert.Equal(new(0, "600000\n", ""), Script("""
            yes 1000 2>/dev/null | DOTNET_GCHeapHardLimit=0x2000000 "$GMR" filter - --model "$DATA/nile-level-shift.json" --max-components 1 -f csv | head -n 600001 | tail -n 1 | cut -d, -f1
            """));

    private void Interrupt(string signal, int code)
    {
        Put("out.json", "old");

        // A test runner in the background hands down an ignored SIGINT, which perl undoes.
        using var gmr = Start("""exec perl -e '$SIG{INT} = "DEFAULT"; exec @ARGV' "$GMR" reduce - --to 1 -o out.json""");
        Assert.True(SpinWait.SpinUntil(() => FileNames.Length == 2, Hung));
        Script($"kill -{signal} {gmr.Id}");
        Assert.True(gmr.WaitForExit(Hung));
        Assert.Equal((code, "old"), (gmr.ExitCode, Get("out.json")));
        Assert.Equal(["out.json"], FileNames);
    }

    private Outcome Script(string script)
    {
        using var shell = Start(script);
        var (output, error) = (shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        if (!shell.WaitForExit(Hung))
        {
            shell.Kill(entireProcessTree: true);
            Assert.Fail($"hung: {script}");
        }

        return new(shell.ExitCode, output.Result, error.Result);
    }

    private Process Start(string script) => Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script])
    {
        WorkingDirectory = Folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["GMR"] = Path.Join(AppContext.BaseDirectory, "gmr"), ["DATA"] = Sample("") },
    })!;

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a Unix shell." : null;
    }
}
