using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Docs.Tests;

/// <summary>Runs each page's examples as one program, in a folder that holds the sample data.</summary>
public sealed partial class ExampleTests : IDisposable
{
    private static readonly string[] ImplicitUsings = ["", ".Collections.Generic", ".IO", ".Linq", ".Threading", ".Threading.Tasks"];

    private readonly string folder = Directory.CreateTempSubdirectory("gmr-docs").FullName;

    public ExampleTests()
    {
        string data = Directory.CreateDirectory(Path.Combine(folder, "samples", "data")).FullName;
        foreach (string file in Directory.GetFiles(Path.Combine(Manual.Root, "samples", "data")))
        {
            File.Copy(file, Path.Combine(data, Path.GetFileName(file)));
        }
    }

    public static TheoryData<string> PagesWith(string language) => [.. Manual.Pages.Where(page => Manual.Code(page, language) is not [])];

    public static TheoryData<string> PagesWithCommands => [.. Manual.Pages.Where(page => Commands(page).Any())];

    public static TheoryData<string> AllPages => [.. Manual.Pages];

    [Theory]
    [MemberData(nameof(PagesWith), "csharp")]
    public void CSharp_examples_compile_and_print_what_they_say(string page) => AssertNone(BrokenInCSharp(Manual.Code(page, "csharp")));

    [Theory]
    [MemberData(nameof(PagesWith), "fsharp")]
    public void FSharp_examples_compile_and_print_what_they_say(string page)
    {
        var lines = Manual.Code(page, "fsharp");
        var references = Libraries("Gmr.*.dll", "LanguageExt.*.dll", "MathNet.*.dll").Select(path => $"#r @\"{path}\"");
        File.WriteAllLines(Path.Combine(folder, "example.fsx"), [.. references, Claims.FSharpPrinter, .. Claims.Marked(lines)]);
        AssertNone(Claims.Broken(lines, Dotnet("fsi", "example.fsx")));
    }

    [Fact]
    public void An_example_is_held_to_the_whole_of_its_own_output()
    {
        string[] right = ["Console.WriteLine(1899); // → 1899", "Console.WriteLine(1900); // → 19…"];
        string[] wrong = ["Console.WriteLine(1871); // → 1899", "Console.WriteLine(0.41); // → 0.4", "int silent; // → 1899"];
        Assert.Equal(wrong, BrokenInCSharp([.. right, .. wrong]).Select(fault => fault.Split('\n')[0]));
    }

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_on_the_sample_data_succeed(string page) =>
        Assert.All(Commands(page), arguments => Dotnet([Beside("gmr.dll"), .. arguments]));

    [Theory]
    [MemberData(nameof(AllPages))]
    public void Links_lead_somewhere(string page) =>
        Assert.All(Link().Matches(Manual.Text(page)).Select(link => link.Groups[1].Value), target =>
            Assert.True(Path.Exists(Path.Combine(Manual.Root, Path.GetDirectoryName(page)!, target)), $"{page} links to {target}"));

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private static IEnumerable<string[]> Commands(string page) =>
        Command().Matches(Manual.Text(page)).Select(match => match.Groups[1].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static IEnumerable<string> Libraries(params string[] patterns) =>
        patterns.SelectMany(pattern => Directory.GetFiles(AppContext.BaseDirectory, pattern));

    private static void AssertNone<T>(IEnumerable<T> faults) => Assert.True(!faults.Any(), string.Join('\n', faults));

    private IEnumerable<string> BrokenInCSharp(string[] lines)
    {
        var isImport = Claims.Marked(lines).ToLookup(Import().IsMatch);
        string[] imports = [.. ImplicitUsings.Select(name => $"global using System{name};"), .. isImport[true].Distinct()];
        var source = CSharpSyntaxTree.ParseText(string.Join('\n', [.. imports, Claims.CSharpPrinter, .. isImport[false]]));
        var assemblies = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);
        string program = Path.Combine(folder, "example.dll");
        var built = CSharpCompilation.Create("example", [source], assemblies.Select(path => MetadataReference.CreateFromFile(path)));
        AssertNone(built.Emit(program).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));

        foreach (string library in Libraries("*.dll").Where(path => !path.Contains("Microsoft.", StringComparison.Ordinal)))
        {
            File.Copy(library, Path.Combine(folder, Path.GetFileName(library)));
        }

        return Claims.Broken(lines, Dotnet("exec", "--runtimeconfig", Beside("gmr.runtimeconfig.json"), program));
    }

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
