namespace Paper.Tests;

/// <summary>The page explains the differences from the print by column, so no other column may differ.</summary>
public class TableTests
{
    [Fact]
    public void On_the_line_only_the_Runnalls_and_KL_columns_differ() =>
        Assert.Equal(["Runnalls", "KL"], Reductions.MergesOfTheLine().Where(column => column.DifferingOrders.Length > 0).Select(column => column.Name));

    [Fact]
    public void In_the_plane_only_two_Pearson_entries_differ() =>
        Assert.Equal([("Pearson", 5), ("Pearson", 3)], Reductions.MergesOfThePlane().SelectMany(column => column.DifferingOrders.Select(order => (column.Name, order))));
}
