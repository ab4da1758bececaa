using Gmr.Functional.Cli;

return Shell.Run(args, Terminal.OfProcess());
