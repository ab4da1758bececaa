namespace Gmr.Functional;

/// <summary>A series on the scale that a structure models.</summary>
internal sealed class Observed
{
    /// <exception cref="GmrException">A row is of the wrong width or infinite, or lacks its logarithm or its regressor.</exception>
    public Observed(Structure structure, ImmutableVector[] series)
    {
        if (structure.Clock?.Times.Count < series.Length)
        {
            throw new GmrException("times", $"are {structure.Clock.Times.Count}, but the series has {series.Length} steps");
        }

        Rows = [.. structure.OnItsScale(series)];
        Columns = [.. Enumerable.Range(0, structure.Axes).Select(axis => Array.ConvertAll(Rows, row => row[axis]))];
        Evidence = Array.ConvertAll(Columns, Repeats.Thawed);
        LogJacobian = structure.IsLogarithmic ? -Columns.Sum(column => Robust.Present(column).Sum()) : 0;
        LaterLogJacobian = structure.IsLogarithmic ? -Robust.Present(Evidence[0]).Skip(1).Sum() : 0;
    }

    public ImmutableVector[] Rows { get; }

    public double[][] Columns { get; }

    /// <summary>The columns without their frozen runs, which is what the numbers are fitted to.</summary>
    public double[][] Evidence { get; }

    /// <summary>What turns a log-likelihood on this scale into one in the series' own units.</summary>
    public double LogJacobian { get; }

    /// <summary>The same for the evidence after its first value.</summary>
    public double LaterLogJacobian { get; }
}
