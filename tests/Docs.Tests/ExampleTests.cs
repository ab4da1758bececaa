using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Docs.Tests;

/// <summary>Runs each page's examples as one program, in a folder that holds the sample data. What follows "// →" must be printed.</summary>
public sealed partial class ExampleTests : IDisposable
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private readonly string folder = Directory.CreateTempSubdirectory("gmr-docs").FullName;

    public ExampleTests()
    {
        string data = Directory.CreateDirectory(Path.Combine(folder, "samples", "data")).FullName;
        foreach (string file in Directory.GetFiles(Path.Combine(Manual.Root, "samples", "data")))
        {
            File.Copy(file, Path.Combine(data, Path.GetFileName(file)));
        }
    }

    public static TheoryData<string> PagesWith(string language) => [.. Manual.Pages.Where(page => Manual.Code(page, language).Length > 0)];

    public static TheoryData<string> PagesWithCommands => [.. Manual.Pages.Where(page => Commands(page).Any())];

    public static TheoryData<string> AllPages => [.. Manual.Pages];

    [Theory]
    [MemberData(nameof(PagesWith), "csharp")]
    public void CSharp_examples_compile_and_print_what_they_say(string page)
    {
        var lines = Manual.Code(page, "csharp");
        string source = string.Join('\n', lines.Where(line => Import().IsMatch(line)).Distinct().Concat(lines.Where(line => !Import().IsMatch(line))));
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path));
        string program = Path.Combine(folder, "example.dll");
        var built = CSharpCompilation.Create("example", [CSharpSyntaxTree.ParseText(ImplicitUsings), CSharpSyntaxTree.ParseText(source)], references).Emit(program);
        Assert.True(built.Success, string.Join('\n', built.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)));

        foreach (string library in Directory.GetFiles(AppContext.BaseDirectory, "*.dll").Where(path => !path.Contains("Microsoft.", StringComparison.Ordinal)))
        {
            File.Copy(library, Path.Combine(folder, Path.GetFileName(library)));
        }

        AssertPrints(lines, Dotnet("exec", "--runtimeconfig", Beside("gmr.runtimeconfig.json"), program));
    }

    [Theory]
    [MemberData(nameof(PagesWith), "fsharp")]
    public void FSharp_examples_compile_and_print_what_they_say(string page)
    {
        var lines = Manual.Code(page, "fsharp");
        string[] libraries = ["LanguageExt.Core", "MathNet.Numerics", "Gmr.Functional", "Gmr.Functional.IO", "Gmr.Functional.Plots", "Gmr.Functional.FSharp"];
        File.WriteAllLines(Path.Combine(folder, "example.fsx"), [.. libraries.Select(name => $"#r @\"{Beside(name + ".dll")}\""), .. lines]);
        AssertPrints(lines, Dotnet("fsi", "example.fsx"));
    }

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_on_the_sample_data_succeed(string page) =>
        Assert.All(Commands(page), arguments => Dotnet([Beside("gmr.dll"), .. arguments]));

    [Theory]
    [MemberData(nameof(AllPages))]
    public void Links_lead_somewhere(string page) =>
        Assert.All(Link().Matches(Manual.Text(page)), link =>
            Assert.True(Path.Exists(Path.Combine(Manual.Root, Path.GetDirectoryName(page)!, link.Groups[1].Value)), $"{page} links to {link.Groups[1].Value}"));

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static IEnumerable<string[]> Commands(string page) =>
        Command().Matches(Manual.Text(page)).Select(match => match.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static void AssertPrints(string[] lines, string output) =>
        Assert.All(lines.Select(line => line.Split("// → ")).Where(parts => parts.Length == 2), parts => Assert.True(output.Contains(parts[1]), $"\"{parts[1]}\" is not in:\n{output}"));

    private string Dotnet(params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1" },
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', arguments)}\n{errors.Result}");
        return output;
    }

    [GeneratedRegex(@"^using (static )?[\w.]+;")]
    private static partial Regex Import();

    [GeneratedRegex(@"^(?:    |\$ )?(?:gmr|dotnet run .*Cli --) ([^#|<>\n]*samples/data/[^#|<>\n]*)(?:#.*)?$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#]+)")]
    private static partial Regex Link();
}
