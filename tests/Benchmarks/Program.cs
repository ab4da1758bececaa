using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Gmr.Functional.Benchmarks;

// Words choose tables, and none those of speed.
Tables tables = new();
Dictionary<string, Action> all = new()
{
    ["command"] = Command.Print,
    ["states"] = Sizes.OfStates,
    ["large"] = Sizes.OfMixtures,
    ["baseline"] = tables.AgainstTheBaseline,
    ["growth"] = tables.Growth,
    ["dimensions"] = Tables.Dimensions,
    ["allocation"] = Tables.Allocation,
    ["threads"] = Tables.Threads,
    ["many"] = Many.Print,
};
string[] speeds = [.. all.Keys];
all["accuracy"] = Accuracy.Print;
all["events"] = Detection.Print;
all["reducers"] = Reducers.PrintDivergences;
all["tracking"] = Trackers.Print;
all["samples"] = Reducers.PrintFits;
if (!args.All(all.ContainsKey))
{
    Console.Error.WriteLine($"The tables are: {string.Join(", ", all.Keys)}.");
    return 2;
}

int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 64;
Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} cores, {bits}-bit vectors");
foreach (string name in args.Length > 0 ? args : speeds)
{
    all[name]();
}

Directory.Delete(Processes.Scratch, recursive: true);
Console.WriteLine($"\n{tables.Missed} required figures missed.");
return tables.Missed == 0 ? 0 : 1;
