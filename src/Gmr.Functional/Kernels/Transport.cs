namespace Gmr.Functional.Kernels;

/// <summary>
/// The transportation problem, solved exactly by successive shortest paths. Potentials keep every reduced cost from being
/// negative, so each path is found by Dijkstra's method. Nodes are the sources, then the sinks.
/// </summary>
internal sealed class Transport(double[] supplies, double[] demands, ImmutableMatrix costs)
{
    private readonly int sources = supplies.Length;

    /// <summary>What each node has yet to send or to receive.</summary>
    private readonly double[] left = [.. supplies, .. demands];
    private readonly double[] potentials = new double[supplies.Length + demands.Length];
    private readonly double[,] flows = new double[supplies.Length, demands.Length];

    /// <summary>The least total cost. Supplies and demands must have one total, up to rounding, and no cost may be negative.</summary>
    public static double Least(double[] supplies, double[] demands, ImmutableMatrix costs) =>
        new Transport(supplies, demands, costs).Solve();

    private double Solve()
    {
        int[] previous = new int[left.Length];
        for (int source = 0; source < sources; source++)
        {
            while (left[source] > 0 && left.AsSpan(sources).ContainsAnyExcept(0))
            {
                Send(source, NearestOpenSink(source, previous), previous);
            }
        }

        return Enumerable.Sum(
            Enumerable.Range(0, sources),
            source => Enumerable.Sum(Enumerable.Range(0, costs.ColumnCount), sink => flows[source, sink] * costs[source, sink]));
    }

    private int NearestOpenSink(int start, int[] previous)
    {
        double[] distances = new double[left.Length];
        bool[] settled = new bool[left.Length];
        Array.Fill(distances, double.PositiveInfinity);
        distances[start] = 0;
        int node = start;
        while (node < sources || left[node] == 0)
        {
            settled[node] = true;
            int nearest = -1;
            for (int other = 0; other < left.Length; other++)
            {
                if (settled[other])
                {
                    continue;
                }

                double distance = distances[node] + Math.Max(0, Arc(node, other) + potentials[node] - potentials[other]);
                if (distance < distances[other])
                {
                    distances[other] = distance;
                    previous[other] = node;
                }

                if (nearest < 0 || distances[other] < distances[nearest])
                {
                    nearest = other;
                }
            }

            node = nearest;
        }

        for (int other = 0; other < left.Length; other++)
        {
            potentials[other] += Math.Min(distances[other], distances[node]);
        }

        return node;
    }

    /// <summary>Mass may go from any source to any sink, and back along a flow that it undoes.</summary>
    private double Arc(int from, int to) => (from < sources, to < sources) switch
    {
        (true, false) => costs[from, to - sources],
        (false, true) when flows[to, from - sources] > 0 => -costs[to, from - sources],
        _ => double.PositiveInfinity,
    };

    /// <summary>Sends as much as the path allows.</summary>
    private void Send(int source, int sink, int[] previous)
    {
        double amount = Math.Min(left[source], left[sink]);
        for (int node = previous[sink]; node != source; node = previous[previous[node]])
        {
            amount = Math.Min(amount, flows[node, previous[node] - sources]);
        }

        for (int node = sink; node != source; node = previous[node])
        {
            if (node >= sources)
            {
                flows[previous[node], node - sources] += amount;
            }
            else
            {
                flows[node, previous[node] - sources] -= amount;
            }
        }

        left[source] -= amount;
        left[sink] -= amount;
    }
}
