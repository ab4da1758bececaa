using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Takes a count into the backward scan. No one Gaussian stands in for its likelihood everywhere, so each backward term gets its
/// own for each component of the noise, fitted where that term and the filter's prediction together put the signal.
/// </summary>
internal static class CountEvidence
{
    /// <summary>A term whose share of the posterior has a logarithm so far below the best one's has nowhere to be fitted.</summary>
    private const double Depth = 40;

    /// <summary>A count's likelihood changes its bend by a factor of e in one unit of the signal, so less gains nothing.</summary>
    private const double NarrowestWindow = 0.5;

    /// <summary>The likelihood of the later observations times that of this step's count, under one regime's model.</summary>
    public static Likelihood Absorb(Likelihood after, FilterStep step, int regime)
    {
        StateSpaceModel model = step.Model.Branches[regime];
        (Family family, double value) = (model.Family!, step.Observation[0]);
        ImmutableMatrix sensor = model.Observation.At(step.Index, "H");
        Packed predicted = Predicted(step, regime);
        Packed products = step.Options.Run.Engine.Multiply(predicted, after.Terms, step.Mean.AsSpan(), collapse: false);
        Packed signals = Moments.Map(products, sensor, default);
        Packed errors = model.Steps.ErrorsAt(step.Index);
        double centre = Moments.Dot(sensor.RowSpan(0), step.Mean.AsSpan());
        Packed Cavity(int term) => TermLists.Slice(signals, term * predicted.Count, predicted.Count);
        Site Fit(Packed cavity, int noise) =>
            Site.Fit(family, value, cavity, centre + errors.Mean(noise)[0], errors.Covariance(noise)[0])
                .Times(Math.Log(errors.Weight(noise)));

        (int Term, int Noise, Site Site)[] whole =
        [
            .. from term in Enumerable.Range(0, after.Terms.Count)
               from noise in Enumerable.Range(0, errors.Count)
               select (term, noise, Fit(Cavity(term), noise)),
        ];
        double best = whole.Max(part => part.Site.LogMass);
        double logTotal = best + Math.Log(whole.Sum(part => Math.Exp(part.Site.LogMass - best)));
        if (!double.IsFinite(logTotal))
        {
            throw WeighedTerms.Overflow(step.Index);
        }

        double tolerance = CountUpdate.ToleranceFor(step.Options.MaxComponents);
        List<(int Term, Site Site)> sites = [];
        foreach ((int term, int noise, Site site) in whole.Where(part => part.Site.LogMass > best - Depth))
        {
            bool isPoor = Math.Sqrt(Math.Exp(site.LogMass - logTotal)) * site.Loss > tolerance;
            List<Site> pieces = isPoor ? Split(site, Cavity(term), cavity => Fit(cavity, noise)) : [site];
            sites.AddRange(pieces.Select(piece => (term, piece)));
        }

        Packed terms = after.Terms.Pick([.. sites.Select(pair => pair.Term)]);
        for (int term = 0; term < terms.Count; term++)
        {
            Site site = sites[term].Site;
            terms.Weight(term) += site.Height - best - (site.Centre * (site.Slope + (site.Bend * site.Centre / 2)));
            Vectors.Add(terms.Mean(term), site.Slope + (site.Bend * site.Centre), sensor.RowSpan(0));
            Triangles.AddSquare(terms.Covariance(term), site.Bend, sensor.RowSpan(0));
        }

        return new(terms, after.LogScale + best + family.LogConstant(value));
    }

    /// <summary>Gaussian windows on a lattice sum to one, and within each of them a stand-in has little to fit.</summary>
    private static List<Site> Split(Site whole, Packed cavity, Func<Packed, Site> fit)
    {
        double width = Math.Max(NarrowestWindow, Math.Sqrt(whole.Variance) / 3);
        double stride = CountUpdate.Spacing * width;
        Site At(int node)
        {
            Site window = Site.Window(whole.Centre + (node * stride), width * width, Math.Log(stride));
            return fit(window.Times(cavity)).Times(window);
        }

        return CountUpdate.Around(At, piece => piece.LogMass);
    }

    /// <summary>With log-weights. A regime that the step cannot be in borrows the others' terms.</summary>
    private static Packed Predicted(FilterStep step, int regime)
    {
        Prediction prediction = step.Predict();
        Packed[] own = [.. prediction.ByRegime.Where(part => part.Regime == regime).Select(part => part.Predicted.Components())];
        return TermLists.Reweigh(own.Length > 0 ? own[0] : prediction.Components(), weight => Math.Log(Math.Max(weight, double.Epsilon)));
    }
}
