using System.CommandLine;

namespace Gmr.Functional.Cli;

/// <summary>The whole command as a function: arguments and streams in, an exit code out.</summary>
internal static class Shell
{
    private const int Success = 0;
    private const int SystemFailure = 1;
    private const int BadInput = 2;
    private const int SomeSeriesFailed = 3;

    /// <summary>What a shell reports for a program stopped by SIGPIPE.</summary>
    private const int ClosedPipe = 141;

    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Dispatch(arguments, terminal);
        }
        catch (GmrException failure)
        {
            terminal.Say(IO.Remark.ForCommand(failure));
            return BadInput;
        }
        catch (WriteFailure failure) when (failure.IsClosedPipe)
        {
            return ClosedPipe;
        }
        catch (WriteFailure failure)
        {
            terminal.Say(failure.Message);
            return SystemFailure;
        }
        catch (OutOfMemoryException)
        {
            terminal.Say("out of memory; a smaller --max-components or a shorter series needs less");
            return SystemFailure;
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        ParseResult parsed = Grammar.Parse(arguments);
        using Outputs outputs = new(terminal);
        if (Help.IsAskedFor(parsed))
        {
            outputs.FinishText(text => Help.Write(parsed, text));
            return Success;
        }

        Verb verb = Grammar.VerbOf(parsed);
        Request request = new(parsed, terminal);
        outputs.Open(request);
        if (request.Has(Flag.By))
        {
            return EachSeries.Run(verb, request, outputs) ? Success : SomeSeriesFailed;
        }

        verb.Run(request, outputs);
        return Success;
    }
}
