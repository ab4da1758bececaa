using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>(ab / w) W₂², measured where the whole mixture's covariance is the identity, so that units play no part.</summary>
internal sealed class WassersteinCriterion() : BuiltInCriterion("wasserstein")
{
    public override bool NeedsDensities => false;

    public override double Cost(MergeCandidate pair) => new Prices(pair.Pair, pair.Original).Price(0, 1, double.PositiveInfinity);

    public override IMergeSearch Open(Survivors survivors, Func<Mixture> original, RunOptions run) =>
        new PlainSearch(new Prices(survivors.Records, original()), survivors, run);

    private sealed class Prices(Packed records, Mixture original) : IPairPrices
    {
        private readonly ImmutableMatrix whitening = original.Spread.Whitening();
        private readonly Pile?[] piles = new Pile?[records.Count];

        public double Price(int first, int second, double toBeat)
        {
            double weight = records.Weight(first) + records.Weight(second);
            if (weight == 0 || whitening.RowCount == 0)
            {
                return 0;
            }

            double factor = records.Weight(first) / weight * records.Weight(second);
            Pile one = PileAt(first);
            Pile other = PileAt(second);
            double floor = factor * one.Floor(other);
            return floor > toBeat ? floor : factor * one.SquaredDistance(other);
        }

        public bool Merge(int first, int second)
        {
            piles[first] = null;
            return false;
        }

        private Pile PileAt(int label) => piles[label] ??= Whitened(label);

        private Pile Whitened(int label)
        {
            Packed centred = records.Pick([label]);
            Vectors.Add(centred.Mean(0), -1, original.Whole.Mean(0));
            return new(Moments.Map(centred, whitening, []), 0);
        }
    }
}
