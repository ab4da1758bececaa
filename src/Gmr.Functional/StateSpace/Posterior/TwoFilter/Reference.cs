using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A wide Gaussian about a step's centre. A likelihood times it is a density, which can be split and merged where the state
/// can be, with no rank to be decided for L; it is then divided out again. The densities are held in its standard coordinates.
/// </summary>
internal sealed class Reference(Packed gaussian, FilterStep step)
{
    /// <summary>
    /// For merging, the covariance in units of the predicted one. Dividing by a narrower one would blow up a merge's tails.
    /// </summary>
    private const double MergingWidth = 100;

    /// <summary>For splitting, in units of the spread of what it must cover.</summary>
    private const double SplittingWidth = 2;

    private readonly CovarianceRoot root = CovarianceRoot.OfSpread(gaussian);
    private readonly Engine engine = step.Options.Run.Engine;

    /// <summary>The Gaussian itself, with a log-weight.</summary>
    public Packed Prior => TermLists.Reweigh(gaussian.Copy(), _ => 0);

    public static Reference ForMerging(FilterStep step)
    {
        Packed predicted =
            Moments.Collapse(step.Model.IsPlain ? step.Dynamics.Predict(step.Before.Mixture.Whole) : step.Predicted.Packed);
        return new(TermLists.Widen(predicted, MergingWidth), step);
    }

    /// <summary>
    /// One that covers where the whole series has the state, and the forward scan's components, the light ones too.
    /// </summary>
    public static Reference ForSplitting(FilterStep step, Packed forward, Packed smoothed)
    {
        Packed tempered = Moments.Collapse(TermLists.Reweigh(forward.Copy(), Math.Sqrt));
        Packed both = TermLists.Reweigh(TermLists.Join([tempered, Moments.Collapse(smoothed)]), _ => 0.5);
        return new(LikelihoodTerms.About(step.Mean.AsSpan(), both, SplittingWidth), step);
    }

    /// <summary>At most M terms.</summary>
    public Likelihood Reduce(Likelihood likelihood)
    {
        if (root.Rank == 0)
        {
            return AtTheCentre(likelihood.Terms).Times(likelihood.LogScale);
        }

        Packed terms = engine.Convert(likelihood.Terms, new(root.Rank, root.Dimension, root.Columns), toDensities: true);
        WeighedTerms densities = new(terms, engine);
        if (!double.IsFinite(densities.LogTotal))
        {
            throw WeighedTerms.Overflow(step.Index);
        }

        double logTotal = densities.LogTotal;
        if (likelihood.IsInPieces)
        {
            densities =
                Pieces.Thin(terms, densities.Shares, Fineness.Backward(step.Options.MaxComponents), step.Options, step.Index);
        }

        Packed merged = densities.Reduce(step.Options, step.Index);
        LikelihoodTerms.ClipToIdentity(merged);
        return new(DivideStandard(merged), likelihood.LogScale + logTotal);
    }

    /// <summary>The terms whose product with this Gaussian is a log-weighted mixture in the state's own coordinates.</summary>
    public Likelihood Divide(Packed product, bool isInPieces)
    {
        Packed centred = TermLists.Shift(product, (-step.Mean).AsSpan());
        return root.Rank == 0
            ? AtTheCentre(centred)
            : new(DivideStandard(Moments.Map(centred, root.Whitening(), default)), 0) { IsInPieces = isInPieces };
    }

    /// <summary>The state is known exactly, so only the likelihood's value there counts.</summary>
    private Likelihood AtTheCentre(Packed terms) => Likelihood.Flat(root.Dimension).Times(new WeighedTerms(terms, engine).LogTotal);

    private Packed DivideStandard(Packed densities) =>
        engine.Convert(densities, SparseMatrix.Transposing(root.Whitening()), toDensities: false);
}
