namespace Gmr.Functional.Cli.Tests;

public class StreamTests : Workbench
{
    private const string Filter = "filter - --model data/nile-level-shift.json -f csv";

    [Theory]
    [InlineData("year,y\n1,1100\n2,1000\n3,700\n", "year,y\n4,750\n5,720\n")]
    [InlineData("date,y\n2024-01,1100\n2024-02,1000\n2024-03,700\n", "date,y\n2024-05,750\n2024-06,720\n")]
    [InlineData("year,y\n2001,1100\n2002,1000\n", "year,y\n2004,750\n")]
    [InlineData("date,y\n2024-01-01,1\n2024-01-02,2\n2024-01-03,3\n", "date,y\n2024-01-05,4\n2024-01-07,5\n")]
    [InlineData("date,y\n2024-01-07,1\n2024-01-08,2\n2024-01-11,3\n", "date,y\n2024-01-12,4\n2024-01-15,5\n")]
    [InlineData("date,y\n10/1/2023,1\n11/1/2023,2\n12/1/2023,3\n", "date,y\n1/1/2024,4\n2/1/2024,5\n")]
    [InlineData("y\n1100\n1000\n700\n", "y\n750\n")]
    public void A_resumed_run_has_the_bits_of_an_unbroken_one(string first, string second)
    {
        static string Body(string table) => table[(table.IndexOf('\n') + 1)..];
        var whole = Gmr($"{Filter} --save-state ./whole.json", first + Body(second));
        var parts = Gmr($"{Filter} --save-state ./state.json", first) + Body(Gmr($"{Filter} --resume ./state.json --save-state ./state.json", second));
        Assert.Equal((whole, Get("whole.json")), (parts, Get("state.json")));
    }

    [Fact]
    public void Rows_that_were_already_taken_in_are_refused()
    {
        Gmr($"{Filter} --save-state ./state.json", "year,y\n1,1100\n2,1000\n");
        var outcome = Run($"{Filter} --resume ./state.json", "year,y\n2,1000\n3,900\n");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("line 2: the saved state has already taken in the times up to \"2\"", outcome.Error);
    }

    [Fact]
    public void The_rows_before_a_bad_one_are_answered_and_the_old_state_is_kept()
    {
        Put("state.json", "old");
        var outcome = Run($"{Filter} --save-state ./state.json", "year,y\n1,1100\n2,1000\n3,oops\n");
        Assert.Equal((2, Gmr(Filter, "year,y\n1,1100\n2,1000\n"), "old"), (outcome.Code, outcome.Output, Get("state.json")));
    }
}
