using System.Text.RegularExpressions;

namespace Docs.Tests;

/// <summary>What follows "// →" is what that very line prints, or one of the things if it runs often. "…" stands for any text.</summary>
internal static partial class Claims
{
    public const string CSharpPrinter = """static void Say(int line, object text) => Console.Write($"\u0002{line} {text}\u0003");""";

    public const string FSharpPrinter = """let say line format = Printf.kprintf (printf "\u0002%d %s\u0003" line) format""";

    private const string Arrow = "// → ";

    /// <summary>The same code, in which each line with a claim prints under its own number.</summary>
    public static string[] Marked(string[] lines) =>
    [
        .. lines.Select((line, number) =>
            line.Contains(Arrow) ? line.Replace("Console.WriteLine(", $"Say({number}, ").Replace("printfn ", $"say {number} ") : line),
    ];

    public static IEnumerable<string> Broken(string[] lines, string output)
    {
        var printed = Print().Matches(output).ToLookup(print => print.Groups[1].Value, print => print.Groups[2].Value);
        return lines.Index()
            .Where(line => line.Item.Contains(Arrow) && !printed[$"{line.Index}"].Any(Pattern(line.Item.Split(Arrow)[1]).IsMatch))
            .Select(line => $"{line.Item.Trim()}\n  printed: {string.Join(" | ", printed[$"{line.Index}"])}");
    }

    private static Regex Pattern(string claim) => new($@"\A{Regex.Escape(claim).Replace("…", ".*")}\z", RegexOptions.Singleline);

    [GeneratedRegex(@"\u0002(\d+) ([^\u0003]*)\u0003")]
    private static partial Regex Print();
}
