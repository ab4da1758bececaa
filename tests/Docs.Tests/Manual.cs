using System.Text.RegularExpressions;

namespace Docs.Tests;

/// <summary>The Markdown pages of the repository.</summary>
internal static partial class Manual
{
    public static string Root { get; } = FindRoot(new(AppContext.BaseDirectory));

    /// <summary>Relative to the root.</summary>
    public static IEnumerable<string> Pages => Directory.EnumerateFiles(Root, "*.md", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
        .Where(page => !page.Split('/').Any(folder => folder is "bin" or "obj" or "artifacts"))
        .Order();

    public static string Text(string page) => File.ReadAllText(Path.Combine(Root, page));

    /// <summary>The lines of all of a page's examples in one language, in order.</summary>
    public static string[] Code(string page, string language) =>
        [.. Fence().Matches(Text(page)).Where(it => it.Groups[1].Value == language).SelectMany(it => it.Groups[2].Value.Split('\n'))];

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Gmr.Functional.sln")) ? folder.FullName : FindRoot(folder.Parent!);

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();
}
