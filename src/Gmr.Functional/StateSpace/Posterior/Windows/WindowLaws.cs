using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The smoothed steps of a wide model, made when they are read. At each, the state is the chain's Gaussian plus a linear
/// effect of the slots in its window, which have a mixture.
/// </summary>
internal sealed class WindowLaws(WideModel model, Propagation propagation, FilterOptions options, int most)
{
    private readonly ChainReplay replay = new(propagation.Chain, propagation.Windows.Slots);
    private readonly Lazy<FilterStep[]> filtered = new(() => [.. model.Model.Filter(model.Series, options.Deferred())]);
    private readonly SparseMatrix identity = SparseMatrix.Of(ImmutableMatrix.Identity(model.Model.StateDimension));
    private Effects? latest;

    /// <summary>Its terms' room is used again by the next block. A reader takes it away while it works.</summary>
    private WindowMixture? idle;

    private WideModel Model => model;

    private Windows Windows => propagation.Windows;

    public SmoothedStep StepAt(int index)
    {
        ImmutableVector Shares(NoiseChoices noise) => Windows.NumberOf(noise, index) is int number
            ? Array.ConvertAll(Windows.Probabilities[number], share => Math.Min(share, 1))
            : noise.Weights;
        NoiseShares noise = new(Shares(model.System), Shares(model.Reading));
        ImmutableVector mean = ImmutableVector.Create(propagation.Chain.Means[index + 1][..model.Model.StateDimension]);
        return new(index, model.Series[index], model.Model, mean, noise, new Law(this, index));
    }

    private Packed Project(int index, SparseMatrix rows, int[] members, Packed moves)
    {
        (double[] shared, ImmutableMatrix effects) = replay.Project(index + 1, rows, members);
        double[] mean = new double[rows.Rows];
        Lines.Map(rows, propagation.Chain.Means[index + 1], mean);
        return WeighedTerms.Finite(LinearEffects.Apply(moves, effects, mean, shared), index);
    }

    private Effects EffectsAt(int index)
    {
        int block = index / Windows.BlockSteps;
        Effects? known = latest;
        return known?.Block == block ? known : latest = Solve(block, draw => draw, centre: null);
    }

    /// <summary>The window's mixture of moves, measured from its own mean, since the chain has made that move already.</summary>
    private Effects Solve(int block, Func<NoiseDraw, NoiseDraw> restrict, double[]? centre)
    {
        if (Windows.Blocks == 0)
        {
            return new(block, [], new(1, 0, [1]), []);
        }

        WindowMixture mixture = Interlocked.Exchange(ref idle, null) ?? Windows.NewMixture(most, withEffects: true);
        mixture.Solve([.. Windows.Around(block, most).Select(restrict)], withEffects: true);
        Packed moves = LinearEffects.Of(mixture);
        int[] members = [.. mixture.Members];
        Volatile.Write(ref idle, mixture);
        centre ??= Moments.Collapse(moves).Mean(0).ToArray();
        return new(block, members, LinearEffects.Centred(moves, centre), centre);
    }

    private Packed Given(int index, NoiseChoices noise, int component)
    {
        double[] weights = new double[noise.Count];
        weights[component] = 1;
        NoiseChoices only = new(weights, noise.Means, noise.Variances);
        NoiseDraw Restrict(NoiseDraw draw) =>
            draw.Step == index && ReferenceEquals(draw.Choices, noise) ? draw with { Choices = only } : draw;
        Effects effects = Solve(index / Windows.BlockSteps, Restrict, EffectsAt(index).Centre);
        return Project(index, identity, effects.Members, effects.Moves);
    }

    private sealed record Effects(int Block, int[] Members, Packed Moves, double[] Centre)
    {
        public Packed Whole { get; } = Moments.Collapse(Moves);
    }

    private sealed class Law(WindowLaws posterior, int index) : ISmoothedLaw
    {
        public FilterStep Forward => posterior.filtered.Value[index];

        public ImmutableMatrix Covariance
        {
            get
            {
                Effects effects = posterior.EffectsAt(index);
                Packed whole = posterior.Project(index, posterior.identity, effects.Members, effects.Whole);
                return Packed.Unpack(whole.Covariance(0), whole.Dimension);
            }
        }

        public Mixture Project(ImmutableMatrix? rows)
        {
            Effects effects = posterior.EffectsAt(index);
            return new(posterior.Project(index, rows is null ? posterior.identity : SparseMatrix.Of(rows), effects.Members, effects.Moves));
        }

        public Mixture? Given(bool isSystem, int component)
        {
            NoiseChoices noise = isSystem ? posterior.Model.System : posterior.Model.Reading;
            return noise.Weights[component] > 0 ? new(posterior.Given(index, noise, component)) : null;
        }
    }
}
