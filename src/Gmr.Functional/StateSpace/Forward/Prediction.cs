using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The state before an observation, in every regime that the step can be in.</summary>
internal readonly struct Prediction
{
    private readonly RegimePrediction only;
    private readonly List<(int Regime, RegimePrediction Predicted)>? byRegime;

    public Prediction(StateSpaceModel model, FilterState state, StepTime at, FilterOptions options)
    {
        if (model.Regimes is not Regimes regimes)
        {
            only = new(model, state.Terms, at, options);
            return;
        }

        byRegime = [];
        for (int regime = 0; regime < regimes.Count; regime++)
        {
            Packed entering = state.Entering(regimes, regime);
            if (entering.Count > 0)
            {
                byRegime.Add((regime, new(regimes.Models[regime], entering, at, options)));
            }
        }
    }

    public IReadOnlyList<(int Regime, RegimePrediction Predicted)> ByRegime => byRegime ?? [(0, only)];

    /// <summary>All the terms, with plain weights.</summary>
    public Packed Components() => TermLists.Join([.. ByRegime.Select(part => part.Predicted.Components())]);

    public StepTerms Update(ImmutableVector observation) =>
        byRegime is null ? only.Update(observation) : Update([new Account(observation, 0, -1)]);

    /// <summary>The terms under each of several accounts of what was seen, weighed by its factor.</summary>
    public StepTerms Update(ReadOnlySpan<Account> accounts)
    {
        List<StepTerms> parts = [];
        foreach ((int regime, RegimePrediction predicted) in ByRegime)
        {
            foreach (Account account in accounts)
            {
                StepTerms updated = predicted.Update(account.Observation);
                Origin[] origins = updated.OriginsIn(predicted.Model);
                foreach (ref Origin origin in origins.AsSpan())
                {
                    origin = origin with { Regime = regime, Detection = account.Detection };
                }

                parts.Add(updated with { Terms = TermLists.Scale(updated.Terms, account.LogFactor), Origins = origins });
            }
        }

        return StepTerms.Join(parts);
    }
}
