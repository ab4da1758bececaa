using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Gmr.Functional.Cli;

/// <summary>
/// Hands the whole run to a copy of the command that was compiled ahead of time, if the package has one for this machine.
/// The copy is a library and not a program: one that cannot be loaded here, as under an older C library, is simply passed
/// over, and the installer would let only its own user execute a program.
/// </summary>
internal static unsafe partial class NativeBuild
{
    /// <summary>The name under which the compiler exports Main.</summary>
    private const string EntryPoint = "__managed__Main";

    /// <summary>The portable runtime identifier. A distribution's own .NET reports another, such as ubuntu.24.04-x64.</summary>
    private static string Platform => SystemName + (RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "-arm64" : "-x64");

    private static string SystemName =>
        OperatingSystem.IsWindows() ? "win"
        : OperatingSystem.IsMacOS() ? "osx"
        : NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "gnu_get_libc_version", out _) ? "linux"
        : "linux-musl";

    /// <summary>The instruction set with the vectors that the compiler would use here, as Native.targets names it.</summary>
    private static string InstructionSet =>
        RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "armv8-a"
        : !(Avx2.IsSupported && Fma.IsSupported && Bmi2.IsSupported && Lzcnt.IsSupported) ? "none"
        : Vector512.IsHardwareAccelerated ? "x86-64-v4"
        : "x86-64-v3";

    public static bool TryRun(string[] arguments, out int exitCode)
    {
        exitCode = 0;
        if (!RuntimeFeature.IsDynamicCodeSupported || Environment.GetEnvironmentVariable("GMR_PORTABLE") == "1" || IsAddressSpaceLimited())
        {
            return false;
        }

        string path = Path.Join(AppContext.BaseDirectory, "native", Platform, "gmr-" + InstructionSet + ".bin");
        if (!NativeLibrary.TryLoad(path, out nint library) || !NativeLibrary.TryGetExport(library, EntryPoint, out nint main))
        {
            return false;
        }

        // As C's main takes them, and likewise never freed.
        nint* words = (nint*)NativeMemory.Alloc((nuint)arguments.Length + 1, (nuint)sizeof(nint));
        words[0] = Marshal.StringToHGlobalAuto("gmr");
        for (int index = 0; index < arguments.Length; index++)
        {
            words[index + 1] = Marshal.StringToHGlobalAuto(arguments[index]);
        }

        exitCode = ((delegate* unmanaged<int, nint*, int>)main)(arguments.Length + 1, words);
        return true;
    }

    /// <summary>Under <c>ulimit -v</c> each runtime reserves half of the limit for its heap, and the second would abort.</summary>
    private static bool IsAddressSpaceLimited()
    {
        const int AddressSpace = 9;
        Limit limit;
        return OperatingSystem.IsLinux() && GetLimit(AddressSpace, &limit) == 0 && limit.Soft != nuint.MaxValue;
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, Limit* limit);

    [StructLayout(LayoutKind.Sequential)]
    private struct Limit
    {
        public nuint Soft, Hard;
    }
}
