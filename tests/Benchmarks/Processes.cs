using System.Diagnostics;

namespace Gmr.Functional.Benchmarks;

internal static class Processes
{
    public static string Scratch { get; } = Directory.CreateTempSubdirectory("gmr-benchmarks").FullName;

    public static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    /// <summary>What a program prints; it must succeed.</summary>
    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}");
    }
}
