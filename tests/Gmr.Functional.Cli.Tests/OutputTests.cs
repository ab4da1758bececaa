using System.Text;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli.Tests;

public class OutputTests : Workbench
{
    private const string Reduce = "reduce data/kitagawa-1d.json --to 2";

    [Theory]
    [InlineData("out.json", "", "json")]
    [InlineData("out.txt", "", "text")]
    [InlineData("out.json", "--format text", "text")]
    public void A_file_holds_what_standard_output_would(string name, string option, string format)
    {
        Assert.Empty(Gmr($"{Reduce} --output ./{name} {option}"));
        Assert.Equal(Gmr($"{Reduce} --format {format}"), Get(name));
        Assert.Equal([name], FileNames);
    }

    [Theory]
    [InlineData("-")]
    [InlineData("/dev/stdout")]
    public void Standard_output_may_be_named(string name) => Assert.Equal(Gmr(Reduce), Gmr($"{Reduce} --output {name}"));

    [Fact]
    public void Bad_input_keeps_the_old_file()
    {
        Put("out.json", "old");
        Refusal("reduce - --to 1 --output ./out.json", "{");
        Assert.Equal("old", Get("out.json"));
        Assert.Equal(["out.json"], FileNames);
    }

    [Fact]
    public void An_input_is_never_overwritten()
    {
        File.Copy(Sample("kitagawa-1d.json"), Here("in.json"));
        Assert.Contains("is both the input and --output", Refusal("reduce ./in.json --to 1 --output ./sub/../in.json"));
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(Here("alias"), ".");
            Assert.Contains("is both the input and --output", Refusal("reduce ./in.json --to 1 --output ./alias/in.json"));
        }

        Assert.Equal(File.ReadAllText(Sample("kitagawa-1d.json")), Get("in.json"));
    }

    [Theory]
    [InlineData("text")]
    [InlineData("json")]
    public void A_full_disk_is_a_failure_and_a_closed_pipe_is_silent(string format)
    {
        Assert.Equal(
            new(1, "", "gmr: standard output: cannot be written: No space left on device\n"),
            Run($"{Reduce} -f {format}", output: new Failing(new("No space left on device", 28))));
        Assert.Equal(new(141, "", ""), Run($"{Reduce} -f {format}", output: new Failing(new("Broken pipe", 32))));
    }

    [Theory]
    [InlineData("-f text", 28, 1)]
    [InlineData("-f csv", 28, 1)]
    [InlineData("-f json", 28, 1)]
    [InlineData("-f json", 32, 141)]
    [InlineData("-f csv --plot ./plot.svg", 28, 1)]
    [InlineData("-f json --by id", 28, 1)]
    public void A_state_is_saved_only_once_its_rows_are_answered(string options, int error, int code)
    {
        Put("state.json", "old");
        var line = $"filter - --model data/nile-level-shift.json --save-state ./state.json {options}";
        Assert.Equal((code, "old"), (Run(line, "id,year,y\nA,1,1100\nA,2,900\n", new Failing(new("failed", error))).Code, Get("state.json")));
    }

    [Theory]
    [InlineData(109, 141)]
    [InlineData(232, 141)]
    [InlineData(112, 1)]
    public void A_failed_write_on_Windows_is_no_success(int error, int code)
    {
        int Write(ReadOnlySpan<byte> bytes, out int written) => error + (written = 0);
        Assert.Equal(code, Run(Reduce, output: new WindowsStream(Write, null)).Code);
    }

    [Fact]
    public void A_Windows_console_gets_characters_and_so_keeps_its_code_page()
    {
        var shown = "";
        using var console = new WindowsStream(null, (ReadOnlySpan<char> text, out int written) =>
        {
            written = 1;
            shown += text[0];
            return 0;
        });
        var bytes = Encoding.UTF8.GetBytes("Сток…");
        console.Write(bytes.AsSpan(0, 3));
        console.Write(bytes.AsSpan(3));
        Assert.Equal("Сток…", shown);
    }

    private sealed class Failing(IOException failure) : OneWayStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw failure;
    }
}
