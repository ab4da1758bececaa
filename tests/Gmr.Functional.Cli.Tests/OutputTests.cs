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

    private sealed class Failing(IOException failure) : OneWayStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) => throw failure;
    }
}
