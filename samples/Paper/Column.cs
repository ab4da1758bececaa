namespace Paper;

/// <summary>One method's reductions of a mixture, from the highest order down, beside the divergences that the paper prints for it.</summary>
internal sealed record Column(string Name, Mixture Full, Mixture[] Reduced, double[]? Printed)
{
    public double[] Divergences { get; } = [.. Reduced.Select(reduced => Divergence.Kl(Full, reduced))];

    /// <summary>The orders at which the print is further off than its rounding, or half a per cent, allows.</summary>
    public int[] DifferingOrders => [.. Enumerable.Range(0, Reduced.Length).Where(Differs).Select(OrderOf)];

    public static Column Merged(string name, Mixture full, Criterion criterion, Dictionary<string, double[]> table) =>
        new(name, full, [.. full.MergeSteps(criterion).Select(merge => merge.Mixture)], table.GetValueOrDefault(name));

    public static Column Optimal(Mixture full, Dictionary<string, double[]> table, Action<int> starting) => new(
        "optimal",
        full,
        [.. Enumerable.Range(1, full.Count - 1).Reverse().Select(order =>
        {
            starting(order);
            return full.Optimize(order, options: new() { Threads = Environment.ProcessorCount });
        })],
        table["optimal"]);

    public int OrderOf(int row) => Full.Count - 1 - row;

    public Mixture At(int order) => Reduced[Full.Count - 1 - order];

    public string Cell(int row) => Printed is null ? $"{Divergences[row]:0.00e0}" : $"{Divergences[row]:0.00e0}\n({Printed[row]:0.00e0}){(Differs(row) ? "*" : "")}";

    public (string Name, IEnumerable<(int, double)> Points) Curve() => (Name, Divergences.Select((divergence, row) => (OrderOf(row), divergence)));

    /// <summary>The table in two dimensions is printed to six decimals.</summary>
    private bool Differs(int row) => Printed is not null && Math.Abs(Divergences[row] - Printed[row]) > Math.Max(0.005 * Printed[row], Full.Dimension == 2 ? 5e-7 : 0);
}
