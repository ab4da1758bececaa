namespace Gmr.Functional.IO.Tests.Tables;

public class OptionNameTests
{
    [Fact]
    public void A_caller_in_code_is_told_of_options_and_the_files_own_text_is_left_alone()
    {
        string cause = Assert.Throws<GmrException>(() => SeriesFile.Parse("y\n1\n2\nsee --time\n4\n")).Cause;
        Assert.Contains("\"see --time\"", cause);
        Assert.Contains("SeriesOptions.Missing", cause);
        Assert.Equal("SeriesOptions.Encoding", Assert.Throws<GmrException>(() => SeriesFile.Read(new MemoryStream([49]), "file", new() { Encoding = "none" })).Place);
    }
}
