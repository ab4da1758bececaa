using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Gmr.Functional;
using Gmr.Functional.Benchmarks;

// "nothing" and "large" are this program as its own child process; any other words choose tables, and none those of speed.
return args.Length == 1 && args[0] == "nothing" ? 0 : args.Length == 1 && args[0] == "large" ? ReduceLarge() : PrintTables(args);

[MethodImpl(MethodImplOptions.NoInlining)]
static int ReduceLarge()
{
    var mixture = Inputs.RandomMixture(50_000, 1);
    var watch = Stopwatch.StartNew();
    mixture.Reduce(100);
    Console.Write($"{watch.Elapsed.TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6}");
    return 0;
}

[MethodImpl(MethodImplOptions.NoInlining)]
static int PrintTables(string[] chosen)
{
    Tables tables = new();
    Dictionary<string, Action> all = new()
    {
        ["baseline"] = tables.AgainstTheBaseline,
        ["growth"] = tables.Growth,
        ["dimensions"] = Tables.Dimensions,
        ["allocation"] = Tables.Allocation,
        ["threads"] = Tables.Threads,
        ["processes"] = tables.WholeProcesses,
    };
    string[] speeds = [.. all.Keys];
    (all["accuracy"], all["events"]) = (Accuracy.Print, Detection.Print);
    all["reducers"] = Reducers.PrintDivergences;
    all["samples"] = Reducers.PrintFits;
    if (!chosen.All(all.ContainsKey))
    {
        Console.Error.WriteLine($"The tables are: {string.Join(", ", all.Keys)}.");
        return 2;
    }

    int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64;
    Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores, {bits}-bit vectors");
    foreach (string name in chosen.Length > 0 ? chosen : speeds)
    {
        all[name]();
    }

    Directory.Delete(Processes.Scratch, recursive: true);
    Console.WriteLine($"\n{tables.Missed} required figures missed.");
    return tables.Missed == 0 ? 0 : 1;
}
