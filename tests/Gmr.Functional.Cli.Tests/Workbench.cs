using System.Text;
using System.Text.Json.Nodes;

namespace Gmr.Functional.Cli.Tests;

/// <summary>A folder of its own for each test, and the command run in this process on streams that the test holds.</summary>
public abstract class Workbench : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gmr");

    protected string Folder => folder.FullName;

    protected string[] FileNames => [.. folder.GetFiles().Select(file => file.Name).Order(StringComparer.Ordinal)];

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Sample(string name) => Path.Join(AppContext.BaseDirectory, "data", name);

    protected string Here(string name) => Path.Join(Folder, name);

    protected void Put(string name, string content) => File.WriteAllText(Here(name), content);

    protected string Get(string name) => File.ReadAllText(Here(name));

    /// <summary>In the command line, ./x is a file of this test and data/x is a sample.</summary>
    protected string[] Arguments(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
            word.StartsWith("./", StringComparison.Ordinal) ? Here(word[2..]) : word.StartsWith("data/", StringComparison.Ordinal) ? Sample(word[5..]) : word)];

    protected Outcome Run(string line, string input = "", Stream? output = null)
    {
        var (result, error) = (new MemoryStream(), new MemoryStream());
        var code = Shell.Run(Arguments(line), new(() => new MemoryStream(Encoding.UTF8.GetBytes(input)), () => output ?? result, () => error, () => false));
        return new(code, Encoding.UTF8.GetString(result.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>The standard output of a run that must succeed.</summary>
    protected string Gmr(string line, string input = "")
    {
        var outcome = Run(line, input);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome.Output;
    }

    protected JsonNode Json(string line, string input = "") => JsonNode.Parse(Gmr(line + " --format json", input))!;

    /// <summary>The one line of a run that must be refused.</summary>
    protected string Refusal(string line, string input = "")
    {
        var outcome = Run(line, input);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Matches(@"\Agmr: \P{Cc}+\n\z", outcome.Error);
        return outcome.Error;
    }

    protected sealed record Outcome(int Code, string Output, string Error);
}
