namespace Gmr.Functional.Cli;

/// <summary>What the writers say of regimes, which they count from 1. Each is empty for a model that has none.</summary>
internal static class RegimeWords
{
    private const int SpellsShown = 30;

    public static IEnumerable<string> Columns(StateSpaceModel model) => Words.Names("regime_", model.Regimes?.Count ?? 0, "_probability");

    public static ReadOnlySpan<double> Cells(StateSpaceModel model, ImmutableVector probabilities) =>
        model.Regimes is null ? [] : probabilities.AsSpan();

    public static void Put(IO.JsonSink json, StateSpaceModel model, ImmutableVector probabilities)
    {
        if (model.Regimes is not null)
        {
            json.Vector("regimeProbabilities", probabilities);
        }
    }

    /// <summary>The stretches over which one regime is the likeliest.</summary>
    public static void Spells(TextWriter text, IReadOnlyList<string> labels, IReadOnlyList<IStateEstimate> steps)
    {
        if (steps[0].Model.Regimes is null)
        {
            return;
        }

        int[] likeliest = [.. steps.Select(Likeliest)];
        bool IsNew(int index) => index == 0 || likeliest[index] != likeliest[index - 1];
        int[] starts = [.. Enumerable.Range(0, steps.Count).Where(IsNew), steps.Count];
        text.WriteLine("The likeliest regimes:");
        for (int spell = 0; spell < Math.Min(starts.Length - 1, SpellsShown); spell++)
        {
            int first = starts[spell];
            int count = starts[spell + 1] - first;
            double chance = Enumerable.Range(first, count).Average(index => steps[index].RegimeProbabilities[likeliest[first]]);
            string until = count == 1 ? "" : $" to {Words.Label(labels[first + count - 1])}";
            text.WriteLine(
                $"  {Words.Label(labels[first])}{until}: regime {likeliest[first] + 1} (mean probability {Words.Percent(chance)})");
        }

        Words.More(text, starts.Length - 1, SpellsShown);
        text.WriteLine();
    }

    public static void Latest(TextWriter text, string label, IStateEstimate step)
    {
        if (step.Model.Regimes is not null)
        {
            int regime = Likeliest(step);
            text.WriteLine(
                $"At {Words.Label(label)}, regime {regime + 1} has probability {Words.Percent(step.RegimeProbabilities[regime])}.");
        }
    }

    private static int Likeliest(IStateEstimate step) =>
        Enumerable.Range(0, step.RegimeProbabilities.Count).MaxBy(regime => step.RegimeProbabilities[regime]);
}
