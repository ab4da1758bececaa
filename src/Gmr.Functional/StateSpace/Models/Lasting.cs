namespace Gmr.Functional;

/// <summary>
/// Shifts that go on for several steps, as a manoeuvre does. One step of one is often too weak to see, where a run of them is
/// not.
/// </summary>
public static class Lasting
{
    /// <summary>
    /// A model with a regime for each component of the system noise, in their order. Each keeps its share of the steps, but once
    /// the noise has left its heaviest component it stays away for <paramref name="steps"/> steps on average.
    /// </summary>
    /// <exception cref="GmrException">
    /// The model has regimes already or no shifts, or the length is too short for their share.
    /// </exception>
    public static StateSpaceModel WithLastingShifts(this StateSpaceModel model, double steps)
    {
        ImmutableVector shares = model.SystemNoise.Weights;
        if (model.Regimes is not null || shares.Count == 1)
        {
            throw new GmrException("systemNoise", "needs shifts to make last: two components or more, and no regimes yet");
        }

        IEnumerable<int> all = Enumerable.Range(0, shares.Count);
        int usual = all.MaxBy(component => shares[component]);
        double least = Math.Max(1, (1 - shares[usual]) / shares[usual]);
        if (!(steps >= least && double.IsFinite(steps)))
        {
            throw new GmrException("steps", $"must be a finite number from {Text.Number(least)}, not {Text.Exact(steps)}");
        }

        // As much flows out of the usual regime as flows back, so the shares are the chain's stationary law.
        double Chance(int from, int to) => (from == usual, to == usual) switch
        {
            (true, true) => Math.Max(0, 1 - ((1 - shares[usual]) / shares[usual] / steps)),
            (true, false) => shares[to] / shares[usual] / steps,
            (false, true) => 1 / steps,
            _ => from == to ? 1 - (1 / steps) : 0,
        };
        return StateSpaceModel.Switching(
            shares, ImmutableMatrix.Of(shares.Count, shares.Count, Chance),
            model.SystemNoise.Components.Select(part => model.With(systemNoise: Mixture.Create(part with { Weight = 1 }))));
    }
}
