using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace Gmr.Functional.Cli;

/// <summary>Answers <c>--help</c> and <c>--version</c>.</summary>
internal static class Help
{
    private const int Width = 110;

    public static bool IsAskedFor(ParseResult parsed) => parsed.Action is HelpAction
        || (parsed.Errors.Count == 0 && parsed.RootCommandResult.Children.Any(child => child is OptionResult { Option: VersionOption }));

    public static void Write(ParseResult parsed, TextWriter text)
    {
        if (parsed.Action is not HelpAction help)
        {
            text.WriteLine(typeof(Help).Assembly.GetName().Version!.ToString(3));
            return;
        }

        // The library names the root after the running program, which is not gmr under a test runner.
        using StringWriter page = new() { NewLine = "\n" };
        help.MaxWidth = Width;
        parsed.Invoke(new InvocationConfiguration { Output = page });
        text.WriteLine(page.ToString().Replace($"  {RootCommand.ExecutableName} ", "  gmr ", StringComparison.Ordinal).TrimEnd());
        text.WriteLine("\nExamples:");
        Verb? verb = Array.Find(Grammar.Verbs, each => each.Name == parsed.CommandResult.Command.Name);
        foreach (string example in verb?.Examples ?? Array.ConvertAll(Grammar.Verbs, each => each.Examples[0]))
        {
            text.WriteLine($"  {example}");
        }
    }
}
