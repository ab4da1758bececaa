using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A density cut into cells, finest where it is heavy or bends, each integrated by Gauss's rule of three points.</summary>
internal sealed class DensityCells
{
    private const int FirstCells = 1024;
    private const int MostCells = 4096;

    /// <summary>How much a cell's mass counts towards halving it, beside the error of the midpoint rule there.</summary>
    private const double MassUrgency = 1e-3;

    private static readonly double[] Places = [0.5 - Math.Sqrt(0.15), 0.5, 0.5 + Math.Sqrt(0.15)];
    private static readonly double[] Shares = [5.0 / 18, 8.0 / 18, 5.0 / 18];

    private readonly Func<double, double> density;
    private readonly Cell[] cells;
    private readonly double total;

    public DensityCells(Func<double, double> density, double low, double high)
    {
        if (!(high > low && double.IsFinite(high - low)))
        {
            throw new GmrException("range", $"must be finite and rise, but is from {Text.Exact(low)} to {Text.Exact(high)}");
        }

        this.density = density;
        PriorityQueue<Cell, double> queue = new();
        void Add(double from, double to)
        {
            Cell cell = Measure(from, to);
            queue.Enqueue(cell, -cell.Urgency);
        }

        double Edge(int index) => double.Lerp(low, high, (double)index / FirstCells);
        for (int index = 0; index < FirstCells; index++)
        {
            Add(Edge(index), Edge(index + 1));
        }

        while (queue.Count < MostCells)
        {
            Cell worst = queue.Dequeue();
            Add(worst.From, worst.Points[1]);
            Add(worst.Points[1], worst.To);
        }

        cells = [.. queue.UnorderedItems.Select(item => item.Element).Where(cell => cell.Mass > 0).OrderBy(cell => cell.From)];
        total = Enumerable.Sum(cells, cell => cell.Mass);
        if (!(total > 0 && double.IsFinite(total)))
        {
            throw new GmrException("density", $"integrates to {Text.Exact(total)} over the range; give a range that fits its mass closely");
        }
    }

    /// <summary>A component for each cell, with its mean and variance, and a weight in proportion to its mass.</summary>
    public Mixture AsSamples()
    {
        Packed records = new(cells.Length, 1);
        for (int index = 0; index < cells.Length; index++)
        {
            foreach ((double point, double mass) in Enumerable.Zip(cells[index].Points, cells[index].Masses))
            {
                Moments.Merge(records[index], [Em.Plenty * (mass / total), point, 0], 1);
            }
        }

        return new(records);
    }

    /// <summary>∫ max(g − f, 0), which is ½∫|f − g| since both have weight one, and which vanishes outside the range.</summary>
    public double TotalVariation(Mixture mixture) => Enumerable.Sum(
        from cell in cells
        from node in Enumerable.Range(0, Places.Length)
        let volume = Shares[node] * (cell.To - cell.From)
        select Math.Max(0, (cell.Masses[node] / total) - (volume * mixture.Density(cell.Points[node]))));

    private Cell Measure(double from, double to)
    {
        double[] points = Array.ConvertAll(Places, place => from + (place * (to - from)));
        double[] masses = [.. Enumerable.Zip(points, Shares, (point, share) => share * (to - from) * Height(point))];
        double mass = Enumerable.Sum(masses);

        // A cell too narrow for a double to halve again stays whole.
        bool canBeHalved = to - from > 1e-13 * Math.Max(Math.Abs(from), Math.Abs(to));
        double urgency = Math.Abs(mass - (masses[1] / Shares[1])) + (MassUrgency * mass);
        return new(from, to, points, masses, mass, canBeHalved ? urgency : -1);
    }

    private double Height(double point)
    {
        double height = density(point);
        const string Rule = "must be a finite number, zero or more";
        return double.IsFinite(height) && height >= 0
            ? height
            : throw new GmrException("density", $"is {Text.Exact(height)} at {Text.Exact(point)}, and {Rule}");
    }

    private sealed record Cell(double From, double To, double[] Points, double[] Masses, double Mass, double Urgency);
}
