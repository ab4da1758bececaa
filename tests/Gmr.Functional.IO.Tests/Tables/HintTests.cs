namespace Gmr.Functional.IO.Tests.Tables;

public class HintTests
{
    [Fact]
    public void A_caller_in_code_is_told_of_options_and_the_files_own_text_is_left_alone()
    {
        string cause = Assert.Throws<GmrException>(() => SeriesFile.Parse("y\n1\n2\nsee --time\n4\n")).Cause;
        Assert.Contains("\"see --time\"", cause);
        Assert.Contains("SeriesOptions.Missing", cause);
    }

    [Fact]
    public void One_error_speaks_to_code_and_to_the_command_and_leaves_the_name_of_its_file_alone()
    {
        var fault = Assert.Throws<GmrException>(() => SeriesFile.Read(new MemoryStream([49]), "a --time {0}", new() { Encoding = "{1}" }));
        const string Start = "a --time {0}: \"{1}\" is not a known encoding; ";
        Assert.StartsWith($"{Start}SeriesOptions.Encoding takes", fault.Message);
        Assert.StartsWith($"{Start}--encoding takes", Remark.ForCommand(fault));
    }
}
