namespace Gmr.Functional.Tests;

internal sealed class ProgressLog(Action<double>? then = null) : IProgress<double>
{
    private readonly List<double> fractions = [];

    public void Report(double value)
    {
        fractions.Add(value);
        then?.Invoke(value);
    }

    public void AssertRoseToOne()
    {
        Assert.InRange(fractions.Count, 5, 2000);
        Assert.Equal(fractions.Order(), fractions);
        Assert.InRange(fractions[0], 0, 0.5);
        Assert.Equal(1, fractions[^1]);
    }
}
