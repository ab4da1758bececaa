namespace Paper;

/// <summary>The first half of the paper: a mixture on the line and one in the plane, reduced to every order by every method.</summary>
internal static class Reductions
{
    public static Column[] MergesOfTheLine() => Merges(Printed.Line, Printed.LineTable, Criteria.Pearson, ("unweighted χ²", Criteria.PearsonUnweighted));

    public static Column[] MergesOfThePlane() => Merges(Printed.Plane, Printed.PlaneTable, Criteria.PearsonUnweighted, ("weighted χ²", Criteria.Pearson));

    public static Page WithTheLine(this Page page, Gallery gallery)
    {
        Column[] columns = [.. MergesOfTheLine(), Column.Optimal(Printed.Line, Printed.LineTable, order => gallery.Announce($"the optimum on the line, order {order}"))];
        Figure Densities(int order) => gallery.Keep($"2-densities-{order}", Plot.Densities(
            [("true", Printed.Line), ("optimal", columns[^1].At(order)), ("Pearson", columns[2].At(order))], Panel(Components(order), 560, 380)));

        return page.Heading("Sixteen components on the line")
            .WithTable(columns, "Pearson is χ² times the pair's weight, which reproduces this table; the paper's formula, χ² alone, stands beside it.", new()
            {
                ["Runnalls"] = "The printed column cannot come from merges that keep the moments: they all end in the same Gaussian, yet its entry at order 1 is not that of the other columns.",
                ["KL"] = "Most printed entries lie below what merging alone gives, and those at orders 5, 4 and 2 are the optimum itself, so the paper seems to have optimised after merging.",
                ["optimal"] = "The search here uses more starts and finds lower minima. The exception is order 5, where the print repeats its entry for order 6; its KL column has the value found here.",
            })
            .Figures("Figure 1. The divergence from the true mixture against the order.", Curves(gallery, "1-divergence-1d", columns, "On the line"))
            .Figures("Figure 2. The true density, the optimum, and the Pearson reduction with its components.", Densities(2), Densities(3), Densities(4), Densities(8));
    }

    public static Page WithThePlane(this Page page, Gallery gallery)
    {
        Column[] columns = [.. MergesOfThePlane(), Column.Optimal(Printed.Plane, Printed.PlaneTable, order => gallery.Announce($"the optimum in the plane, order {order}"))];
        (Column pearson, int[] orders) = (columns[2], [6, 4, 2]);
        PlotOptions truth = Panel("True, 10 components", 560, 520);

        return page.Heading("Ten components in the plane")
            .WithTable(columns, "Pearson is χ² alone, as the paper prints it, which comes closest to this table; the weighted form stands beside it.", new()
            {
                ["Pearson"] = "The rows above and below them agree. The cause is not known; the printed entry at order 5 is that of the KL column.",
                ["optimal"] = "The search here finds a lower minimum.",
            })
            .Figures("Figure 3. The divergence from the true mixture against the order.", Curves(gallery, "3-divergence-2d", columns, "In the plane"))
            .Figures("Figure 4. Contours that enclose 10% to 99% of the true mixture, and those of the Pearson reductions at the same heights.",
            [
                gallery.Keep("4-contours-true", Plot.Contours([("true", Printed.Plane)], truth)),
                .. orders.Select(order => gallery.Keep($"4-contours-{order}", Plot.Contours([("true", Printed.Plane), ("Pearson", pearson.At(order))], truth with { Title = Components(order) }))),
            ])
            .Figures("Figure 5. Bird's-eye views of the same densities.",
            [
                gallery.Keep("5-surface-true", Plot.Surface(Printed.Plane, truth with { Height = 440 })),
                .. orders.Select(order => gallery.Keep($"5-surface-{order}", Plot.Surface(pearson.At(order), Panel(Components(order), 560, 440)))),
            ]);
    }

    private static Column[] Merges(Mixture full, Dictionary<string, double[]> table, Criterion pearson, (string Name, Criterion Criterion) otherPearson) =>
    [
        Column.Merged("Runnalls", full, Criteria.Runnalls, table),
        Column.Merged("Kitagawa", full, Criteria.Kitagawa, table),
        Column.Merged("Pearson", full, pearson, table),
        Column.Merged(otherPearson.Name, full, otherPearson.Criterion, table),
        Column.Merged("bound", full, Criteria.Bound, table),
        Column.Merged("KL", full, Criteria.Kl, table),
    ];

    private static Page WithTable(this Page page, Column[] columns, string remark, Dictionary<string, string> reasons) => page
        .Paragraph($"The KL divergence of each reduction from the true mixture. {remark} The criterion “bound” is this library's own. A star marks a difference from the print.")
        .Table(
            ["Order", .. columns.Select(column => column.Name)],
            Enumerable.Range(0, columns[0].Reduced.Length).Select(row => (string[])[$"{columns[0].OrderOf(row)}", .. columns.Select(column => column.Cell(row))]))
        .Paragraph(string.Join("\n\n", columns.Where(column => column.DifferingOrders.Length > 0).Select(column =>
            $"* {column.Name}, at {Orders(column.DifferingOrders)}. {reasons.GetValueOrDefault(column.Name, "This difference is not explained.")}")));

    private static Figure Curves(Gallery gallery, string name, Column[] columns, string title) =>
        gallery.Keep(name, Plot.Divergences(columns.Where(column => column.Printed is not null || column.Name == "bound").Select(column => column.Curve()), new() { Title = title }));

    private static string Orders(int[] orders) =>
        orders.Length == 1 ? $"order {orders[0]}" : orders[0] - orders[^1] == orders.Length - 1 ? $"orders {orders[0]} to {orders[^1]}" : $"orders {string.Join(" and ", orders)}";

    private static string Components(int order) => $"Reduced to {order} components";

    private static PlotOptions Panel(string title, int width, int height) => new() { Title = title, Width = width, Height = height };
}
