namespace Gmr.Functional;

/// <summary>A structure whose unknowns have been searched for.</summary>
/// <param name="Search">What found it.</param>
/// <param name="Summit">Where.</param>
/// <param name="Evidence">
/// The height of the objective for the observations after the first, given the first, in the series' own units, less the
/// price of any changes of noise. Only the level starts vague, so this can be compared between structures and between scales.
/// </param>
internal sealed record Solution(StructureSearch Search, Summit Summit, double Evidence)
{
    public Structure Filled => field ??= Search.Space.At(Summit.Point).Filled;

    public IReadOnlyList<NoiseChange> Changes => Search.Space.Open.Scale?.Changes ?? [];

    public Mixture Initial => field ??= Search.Space.Initial(Filled);
}
