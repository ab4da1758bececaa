using Gmr.Functional.Cli;

Warmup.Start(args);
return Shell.Run(args, Terminal.OfProcess());
