using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// The smoother of a wide linear model. A filter must merge an early event away long before a later season could confirm
/// it, and pays for the whole state in every term. Here the terms are over a few draws, and all see the whole series.
/// </summary>
internal static class WideSmoother
{
    /// <summary>Up to this many coordinates, the two filters are quick and more exact.</summary>
    private const int Narrow = 6;

    /// <summary>The same where the steps keep as many components as they need, which in a season is many.</summary>
    private const int NarrowForMany = 4;

    /// <summary>The rounds that find the events keep few terms, and only the last keep all that were asked for.</summary>
    private const int RoughTerms = 6;

    private const double RoughTolerance = 0.05;

    /// <summary>The rougher answer's error is about this many times the finer one's.</summary>
    private const double Gain = 2;

    /// <summary>An error, in deviations, above which the rounds have not found the events.</summary>
    private const double Unsettled = 2;

    private const int WidestForFilters = 24;
    private const int RoughRounds = 20;
    private const int FineRounds = 4;
    private const int LongSeries = 500;
    private const int TermsWhenLong = 16;

    /// <summary>Null if the two filters are to smooth this model, as they are where the rounds do not settle and they can be afforded.</summary>
    public static SmoothedSeries? Try(StateSpaceModel model, ImmutableVector[] series, FilterOptions options) =>
        Suits(model, series, options) is WideModel wide ? Smooth(wide, options) : null;

    private static WideModel? Suits(StateSpaceModel model, ImmutableVector[] series, FilterOptions options)
    {
        double paths = Math.Pow(model.SystemNoise.Count * model.ObservationNoise.Count, series.Length);
        bool isExactAnyway = paths > 1 && paths <= options.MaxComponents;
        bool isWide = model.StateDimension > (options.NegligibleCost > 0 ? NarrowForMany : Narrow);

        // Another criterion is asked for in order to see its merges.
        bool isSuited = isWide && series.Length > 0 && !isExactAnyway && options.Criterion == Criteria.Bound;
        return isSuited && model.IsPlain ? WideModel.Of(model, series) : null;
    }

    private static SmoothedSeries? Smooth(WideModel model, FilterOptions options)
    {
        // A long series has so many windows that some are always in doubt, and more terms would buy little for much.
        bool isLong = model.Series.Length > LongSeries;
        int most = isLong && options.NegligibleCost > 0 ? Math.Min(options.MaxComponents, TermsWhenLong) : options.MaxComponents;
        int rounds = isLong ? 2 : FineRounds;
        Propagation propagation = new(model, most, options.Run.Silent());
        propagation.Settle(Math.Min(most, RoughTerms), RoughTolerance, RoughRounds, options.Run.Part(0, 0.5));
        if (most / 3 > RoughTerms)
        {
            propagation.Settle(most / 3, Tolerance(most / 3), 2, options.Run.Part(0.5, 0.7));
        }

        Sheet rough = propagation.Chain.Means.Copy();
        propagation.Settle(most, Tolerance(most), rounds, options.Run.Part(0.7, 0.99));
        double error = double.Hypot(propagation.Distance(rough) / Gain, propagation.LastMove);
        bool isSettled = error <= Unsettled;
        if (!isSettled && model.Model.StateDimension <= WidestForFilters)
        {
            return null;
        }

        double logLikelihood = isSettled ? propagation.LogLikelihood(most) : model.Model.LogLikelihood(model.Series, options.Deferred());
        if (!double.IsFinite(logLikelihood))
        {
            throw WeighedTerms.Overflow(model.Series.Length - 1);
        }

        WidePosterior posterior = new(model, propagation, options, most);
        SmoothedStep[] steps = [.. Enumerable.Range(0, model.Series.Length).Select(posterior.StepAt)];
        options.Run.Reached(1);
        return new(steps, logLikelihood, () => error);
    }

    private static double Tolerance(int most) => Math.Clamp(0.4 / most, 0.005, RoughTolerance);
}
