using Gmr.Functional.Cli;

return NativeBuild.TryRun(args, out int exitCode) ? exitCode : RunHere(args);

// A function of its own, so that handing over compiles none of it.
static int RunHere(string[] arguments)
{
    Warmup.Start(arguments);
    return Shell.Run(arguments, Terminal.OfProcess());
}
