using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>Prices pairs by calling a criterion as a plain function.</summary>
internal sealed class FunctionPrices(Criterion criterion, Mixture original, Survivors survivors) : IPairPrices
{
    private ReductionView view = new(original, ByLabel(survivors));

    public double Price(int first, int second, double toBeat)
    {
        double cost = criterion(new(view, first, second));
        if (double.IsNaN(cost))
        {
            throw new GmrException(
                $"components {view.IndexOf(first) + 1} and {view.IndexOf(second) + 1} of {survivors.Count}",
                "the criterion gave NaN; give infinity to leave a pair out");
        }

        return cost;
    }

    public bool Merge(int first, int second)
    {
        bool wasSurveyed = view.WasSurveyed;
        view = view.After(first, second, Component.At(survivors.Records, first));
        return wasSurveyed;
    }

    private static Component?[] ByLabel(Survivors left) =>
        [.. Enumerable.Range(0, left.Records.Count).Select(label => left.IsAlive(label) ? Component.At(left.Records, label) : null)];
}
