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
    public void An_ignored_SIGTERM_does_not_leave_a_run_without_its_drafts() => Interrupt("TERM", 143, "trap '' TERM;");

    [UnixFact]
    public void A_run_under_nohup_outlives_its_terminal()
    {
        using var gmr = Start("""trap '' HUP; exec "$GMR" reduce - --to 1 -o out.txt""");
        Assert.True(SpinWait.SpinUntil(() => FileNames.Length == 1, Hung));
        Script($"kill -HUP {gmr.Id}");
        gmr.StandardInput.Write(File.ReadAllText(Sample("kitagawa-1d.json")));
        gmr.StandardInput.Close();
        Assert.True(gmr.WaitForExit(Hung));
        Assert.Equal((0, Gmr("reduce data/kitagawa-1d.json --to 1")), (gmr.ExitCode, Get("out.txt")));
    }

    [UnixFact]
    public void A_closed_stream_fails_if_it_is_used_and_only_then()
    {
        const string Reduce = """reduce "$DATA/kitagawa-1d.json" --to 1""";
        (string Line, int Code, string Error)[] runs =
        [
            ("smooth - <&-", 2, "standard input"), ("reduce - --to 1 <&- >&-", 2, "standard input"),
            ("smooth /dev/stdin <&-", 2, "no such descriptor"), ($"{Reduce} <&- >&-", 1, "standard output"),
            ("smooth - <&- >&- 2>&-", 2, ""), ($"{Reduce} -o out.txt <&- >&- 2>&-", 0, ""),
        ];
        Assert.All(runs, run =>
        {
            var outcome = Script($"exec \"$GMR\" {run.Line}");
            Assert.Equal(run.Code, outcome.Code);
            Assert.Contains(run.Error, outcome.Error);
        });
    }

    [UnixFact]
    public void An_absolute_path_needs_no_working_folder()
    {
        var outcome = Script($"""
            mkdir gone; cd gone; rmdir ../gone
            "$GMR" reduce "$DATA/../data/kitagawa-1d.json" --to 1 -o "{Here("out.txt")}"
            """);
        Assert.Equal((new Outcome(0, "", ""), Gmr("reduce data/kitagawa-1d.json --to 1")), (outcome, Get("out.txt")));
    }

    /// <summary>Each list lets the owner and one user write, and keeps the group out, though the mode shows its mask there.</summary>
    [UnixFact("python3", OnLinux = true)]
    public void A_replaced_file_keeps_its_access_list_and_only_a_new_one_takes_its_folders()
    {
        Put("lists.py", """
            import os, struct, subprocess, sys
            def letting(user):
                entries = [(1, 6, -1), (2, 6, user), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
                return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
            key = "system.posix_acl_access"
            for name in ["listed", "plain"]:
                open(name, "w").close()
                os.chmod(name, 0o640)
            os.setxattr("listed", key, letting(123))
            os.setxattr(".", "system.posix_acl_default", letting(456))
            for name in ["listed", "plain", "new"]:
                subprocess.run(sys.argv[1:] + [name], check=True)
                users = [user for user in [123, 456] if key in os.listxattr(name) and os.getxattr(name, key) == letting(user)]
                print(name, oct(os.stat(name).st_mode & 0o777), users)
            """);
        Assert.Equal(
            new(0, "listed 0o660 [123]\nplain 0o640 []\nnew 0o660 [456]\n", ""),
            Script("""python3 lists.py "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o"""));
    }

    [UnixFact("setpriv", AsRoot = true)]
    public void A_group_that_cannot_be_kept_hands_its_access_to_no_other() => Assert.Equal(new(0, "644 0\n", ""), Script("""
        touch out.json; chown 0:456 out.json; chmod 664 out.json
        setpriv --bounding-set -chown "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o out.json && stat -c '%a %g' out.json
        """));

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
    public void A_descriptor_is_written_where_it_stands()
    {
        Put("log", "before\n");
        Script("""
            ln -s /dev/stderr link
            for name in /dev/stderr /dev/fd/3 link; do "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o $name 2>>log 3>>log; done
            """);
        Assert.Equal("before\n" + string.Concat(Enumerable.Repeat(Gmr("reduce data/kitagawa-1d.json --to 1"), 3)), Get("log"));
        Assert.Contains("no such descriptor", Script("""exec "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o /dev/fd/5 5>&-""").Error);
    }

    [UnixFact]
    public void Two_dots_after_a_link_lead_where_the_system_says()
    {
        Put("out.txt", "old");
        var outcome = Script("""
            mkdir -p a/b; ln -s a/b link; cp "$DATA/kitagawa-1d.json" a/in.json
            "$GMR" reduce link/../in.json --to 1 -o link/../out.txt
            """);
        Assert.Equal((0, "old", Gmr("reduce data/kitagawa-1d.json --to 1")), (outcome.Code, Get("out.txt"), Get("a/out.txt")));
    }

    [UnixFact("flock")]
    public void A_state_may_be_locked_by_the_caller() => Assert.Equal(new(0, "", ""), Script("""
        set -e; set -- filter - --model "$DATA/nile-level-shift.json" --save-state state.json -o /dev/null
        echo 1100 | "$GMR" "$@"
        echo 1000 | flock state.json "$GMR" "$@" --resume state.json
        grep -q '"stepCount": 2' state.json
        """));

    [UnixFact(AsRoot = true)]
    public void A_replaced_file_keeps_its_owner() => Assert.Equal("123 456\n", Script("""
        touch out.json; chown 123:456 out.json
        "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o out.json && ls -ln out.json | awk '$5 > 0 { print $3, $4 }'
        """).Output);

    /// <summary>The first fsync is the file's, and the second its folder's.</summary>
    [UnixFact("strace")]
    public void A_failed_fsync_is_a_failure()
    {
        Outcome Failing(int call) => Script($"""
            strace -f -o /dev/null -e trace=fsync -e inject=fsync:error=ENOSPC:when={call} "$GMR" reduce "$DATA/kitagawa-1d.json" --to 1 -o out.json
            """);
        Put("out.json", "old");
        var refused = new Outcome(1, "", "gmr: out.json: cannot be written: No space left on device\n");
        Assert.Equal((refused, "old"), (Failing(1), Get("out.json")));
        Assert.Equal(["out.json"], FileNames);
        Assert.Equal(refused, Failing(2));
    }

    /// <summary>The rows and the answers of these series would take twice the heap allowed.</summary>
    [UnixFact]
    public void Grouped_series_run_in_a_small_heap()
    {
        File.WriteAllLines(Here("long.csv"), Enumerable.Range(0, 300_000).Select(row => $"s{row / 100},{row % 100},{row % 7}").Prepend("id,t,y"));
        Assert.Equal(new(0, "s2999,99\n", ""), Script("""
            DOTNET_GCHeapHardLimit=0x3000000 "$GMR" filter long.csv --by id --model "$DATA/nile-level-shift.json" --max-components 1 \
                --threads 2 -f csv | tail -n 1 | cut -d, -f1,2
            """));
    }

    [UnixFact]
    public void A_live_pipe_of_many_series_is_answered_row_by_row_and_resumes()
    {
        const string Filter = """ "$GMR" filter - --by id --model "$DATA/nile-level-shift.json" -f csv --save-state state.json""";
        using var gmr = Start($"exec {Filter}");
        string Answer() => gmr.StandardOutput.ReadLineAsync().WaitAsync(Hung).Result!;
        gmr.StandardInput.Write("id,year,flow\nA,1871,1120\n");
        Assert.StartsWith("id,time,observation,", Answer());
        Assert.StartsWith("A,1871,1120,", Answer());
        gmr.StandardInput.Write("B,1871,oops\nC,1871,900\nB,1872,5\nA,1872,1160\n");
        Assert.StartsWith("C,1871,900,", Answer());
        Assert.StartsWith("A,1872,1160,", Answer());
        gmr.StandardInput.Close();
        Assert.True(gmr.WaitForExit(Hung) && gmr.ExitCode == 3);

        var resumed = Script($"printf 'id,year,flow\\nA,1874,800\\n' | {Filter} --resume state.json").Output.Split('\n');
        var alone = Gmr("filter - --model data/nile-level-shift.json -f csv", "year,flow\n1871,1120\n1872,1160\n1874,800\n").Split('\n');
        Assert.Equal(alone[3..5].Select(row => "A," + row), resumed[1..3]);
        Assert.Contains("\"C\"", Get("state.json"));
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

    private void Interrupt(string signal, int code, string before = "")
    {
        Put("out.json", "old");

        // A test runner in the background hands down an ignored SIGINT, which perl undoes.
        using var gmr = Start(before + """exec perl -e '$SIG{INT} = "DEFAULT"; exec @ARGV' "$GMR" reduce - --to 1 -o out.json""");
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
        public UnixFactAttribute(string tool = "sh")
        {
            var folders = Environment.GetEnvironmentVariable("PATH")!.Split(':');
            Skip = OperatingSystem.IsWindows() || !folders.Any(folder => File.Exists(Path.Join(folder, tool))) ? $"Needs Unix and {tool}." : null;
        }

        public bool OnLinux
        {
            get;
            set => Skip ??= (field = value) && !OperatingSystem.IsLinux() ? "Needs Linux." : null;
        }

        public bool AsRoot
        {
            get;
            set => Skip ??= (field = value) && !Environment.IsPrivilegedProcess ? "Needs to be root." : null;
        }
    }
}
