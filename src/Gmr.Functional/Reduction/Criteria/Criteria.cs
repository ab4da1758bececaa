using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// The built-in criteria, and ways to combine any. The pair has weights a and b, covariances Σ₁ and Σ₂, and means δ apart;
/// its merge has weight w and covariance V. None depends on the units or the origin of a coordinate for its choice of pair.
/// </summary>
public static class Criteria
{
    /// <summary>
    /// The default: the lesser of <see cref="Runnalls"/> and w ln(1 + χ²). Both bound from above the KL divergence
    /// that the merge adds, so this bounds it more tightly than either.
    /// </summary>
    public static Criterion Bound { get; } = new PairwiseCriterion("bound", PairCriterion.Bound).Cost;

    /// <summary>
    /// wχ², with χ² the Pearson divergence of the pair from its merge (Kitagawa 2019).
    /// It is infinite unless 2V − Σ₁ and 2V − Σ₂ are positive definite.
    /// </summary>
    public static Criterion Pearson { get; } = new PairwiseCriterion("pearson", PairCriterion.Pearson).Cost;

    /// <summary>χ² alone, as the paper prints it.</summary>
    public static Criterion PearsonUnweighted { get; } = new PairwiseCriterion("pearson-unweighted", PairCriterion.PearsonUnweighted).Cost;

    /// <summary>½ (w ln det V − a ln det Σ₁ − b ln det Σ₂) (Runnalls 2007).</summary>
    public static Criterion Runnalls { get; } = new PairwiseCriterion("runnalls", PairCriterion.Runnalls).Cost;

    /// <summary>ab (tr(Σ₁⁻¹Σ₂ + Σ₂⁻¹Σ₁) + δ'(Σ₁⁻¹ + Σ₂⁻¹)δ) (Kitagawa 1989).</summary>
    public static Criterion Kitagawa { get; } = new PairwiseCriterion("kitagawa", PairCriterion.Kitagawa).Cost;

    /// <summary>(ab / w) δ'P⁻¹δ, with P the covariance of the whole mixture (Salmond 1990).</summary>
    public static Criterion Salmond { get; } = new PairwiseCriterion("salmond", PairCriterion.Salmond).Cost;

    /// <summary>
    /// <see cref="Divergence.Isd"/> between the original mixture and the whole mixture after the merge (Williams and Maybeck 2003).
    /// Its time is cubic in the number of components.
    /// </summary>
    public static Criterion Isd { get; } =
        new WholeMixtureCriterion("isd", Divergence.Isd, (components, range, run) => new IsdSearch(components, range.LogArea, run)).Cost;

    /// <summary>
    /// <see cref="Divergence.Kl"/> from the original mixture to the whole mixture after the merge. It is the slowest by far:
    /// every pair is integrated again after each merge.
    /// </summary>
    public static Criterion Kl { get; } = new WholeMixtureCriterion("kl", Divergence.Kl, (components, _, run) => new KlSearch(components, run)).Cost;

    /// <summary>
    /// The lightest component joins the one with the nearest mean, at the cost δ'P⁻¹δ, and every other pair is left out (West 1993).
    /// </summary>
    public static Criterion West { get; } = new WestCriterion().Cost;

    /// <summary>
    /// (ab / w) W₂², with W₂ the Wasserstein distance between the two where P is the identity: <see cref="Salmond"/> plus a term
    /// for their shapes. It is finite for singular components.
    /// </summary>
    public static Criterion Wasserstein { get; } = new WassersteinCriterion().Cost;

    /// <summary>The names that <see cref="Named"/> and the command know.</summary>
    public static IReadOnlyList<string> Names => field ??= new ValueList<string>(Array.ConvertAll(All, criterion => NameOf(criterion)!));

    private static Criterion[] All => [Bound, Pearson, PearsonUnweighted, Runnalls, Kitagawa, Salmond, Isd, Kl, West, Wasserstein];

    /// <summary>A built-in criterion by one of its <see cref="Names"/>, in any letter case.</summary>
    /// <exception cref="GmrException">No criterion has the name.</exception>
    public static Criterion Named(string name) =>
        Matching(name) ?? throw new GmrException("criterion", $"\"{name}\" is not one of {string.Join(", ", Names)}");

    /// <summary><see cref="Named"/>, with failure as a value.</summary>
    public static Fin<Criterion> TryNamed(string name) => Attempt.Run(() => Named(name));

    /// <summary><see cref="Named"/>, or none.</summary>
    public static Option<Criterion> Find(string name) => Prelude.Optional(Matching(name)!);

    /// <summary><see cref="NameOf"/>, or none.</summary>
    public static Option<string> FindName(Criterion criterion) => Prelude.Optional(NameOf(criterion)!);

    /// <summary>The name of a built-in criterion, or null for any other.</summary>
    public static string? NameOf(Criterion criterion) => BuiltIn(criterion)?.Name;

    /// <summary>The lesser of two costs.</summary>
    public static Criterion Min(this Criterion first, Criterion second) => pair => Math.Min(first(pair), second(pair));

    /// <summary>The first criterion's cost, or the second's for a pair that the first leaves out.</summary>
    public static Criterion OrElse(this Criterion first, Criterion second) =>
        pair => first(pair) is double cost and not double.PositiveInfinity ? cost : second(pair);

    /// <summary>A cost times a factor. A pair that either gives infinity is left out, even where the other gives zero.</summary>
    public static Criterion Weighted(this Criterion criterion, Func<MergeCandidate, double> factor) =>
        pair => (criterion(pair), factor(pair)) switch
        {
            (double.PositiveInfinity, _) or (_, double.PositiveInfinity) => double.PositiveInfinity,
            (double cost, double weight) => cost * weight,
        };

    internal static BuiltInCriterion? BuiltIn(Criterion criterion) => criterion.HasSingleTarget ? criterion.Target as BuiltInCriterion : null;

    private static Criterion? Matching(string name) =>
        Array.Find(All, criterion => string.Equals(NameOf(criterion), name, StringComparison.OrdinalIgnoreCase));
}
