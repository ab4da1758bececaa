namespace Gmr.Functional.Benchmarks;

internal static class Markdown
{
    public static string Figure(double value) => value >= 100 ? $"{value:N0}" : $"{value:G3}";

    public static void Heading(params string[] titles) => Console.WriteLine($"\n| {string.Join(" | ", titles)} |\n|{string.Concat(titles.Select(_ => "---|"))}");

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell is double value ? Figure(value) : cell))} |");
}
