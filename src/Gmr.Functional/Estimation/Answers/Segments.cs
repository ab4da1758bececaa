namespace Gmr.Functional;

/// <summary>A straight piece of a curve: the steps from <paramref name="First"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Segment(int First, int End, double Middle, double Slope)
{
    public int Length => End - First;

    public double At(double step) => Middle + (Slope * (step - ((First + End - 1) / 2.0)));
}

/// <summary>The flat and sloping pieces that describe a curve best, at a price for each (optimal partitioning).</summary>
internal sealed class Segments
{
    /// <summary>A long curve is cut only at about so many evenly spaced steps, and at those that are offered cheaply.</summary>
    private const int MostCuts = 3000;

    private readonly int count;
    private readonly double centre;
    private readonly double[] sums;
    private readonly double[] moments;
    private readonly double[] squares;

    public Segments(double[] curve)
    {
        count = curve.Length;
        centre = curve.Average();
        (sums, moments, squares) = (new double[count + 1], new double[count + 1], new double[count + 1]);
        for (int step = 0; step < count; step++)
        {
            double value = curve[step] - centre;
            sums[step + 1] = sums[step] + value;
            moments[step + 1] = moments[step] + (step * value);
            squares[step + 1] = squares[step] + (value * value);
        }
    }

    /// <summary>The curve's sum of squares about its mean.</summary>
    public double Total => squares[count];

    /// <param name="price">Of a cut or a slope, as a sum of squares.</param>
    /// <param name="offers">The steps at which a cut has another price.</param>
    /// <param name="shortest">The fewest steps in a piece, but for one between two offers.</param>
    public Segment[] Best(double price, IReadOnlyDictionary<int, double> offers, int shortest)
    {
        int stride = 1 + (count / MostCuts);
        int[] cuts = [.. Enumerable.Range(0, count + 1).Where(step => step % stride == 0 || step == count || offers.ContainsKey(step))];
        double[] prices = Array.ConvertAll(cuts, cut => offers.GetValueOrDefault(cut, price));
        double[] costs = new double[cuts.Length];
        int[] before = new int[cuts.Length];
        for (int end = 1; end < cuts.Length; end++)
        {
            costs[end] = double.PositiveInfinity;
            for (int first = 0; first < end; first++)
            {
                (double flat, double gain, _) = Fit(cuts[first], cuts[end]);
                bool isOffered = prices[first] < price && prices[end] < price;
                bool isAllowed = isOffered || cuts[end] - cuts[first] >= Math.Min(shortest, count);
                double cost = costs[first] + prices[first] + flat - Math.Max(0, gain - price);
                if (isAllowed && cost < costs[end])
                {
                    (costs[end], before[end]) = (cost, first);
                }
            }
        }

        List<Segment> pieces = [];
        for (int end = cuts.Length - 1; end > 0; end = before[end])
        {
            (int first, int last) = (cuts[before[end]], cuts[end]);
            pieces.Insert(0, new(first, last, centre + ((sums[last] - sums[first]) / (last - first)), Fit(first, last).Slope));
        }

        return [.. pieces];
    }

    /// <summary>The sum of squares about a piece's mean, what a line takes from it, and that line's slope.</summary>
    private (double Flat, double Gain, double Slope) Fit(int first, int end)
    {
        double length = end - first;
        double sum = sums[end] - sums[first];
        double cross = moments[end] - moments[first] - (sum * (first + end - 1) / 2);
        double slope = length > 1 ? 12 * cross / (length * ((length * length) - 1)) : 0;
        return (squares[end] - squares[first] - (sum * sum / length), slope * cross, slope);
    }
}
