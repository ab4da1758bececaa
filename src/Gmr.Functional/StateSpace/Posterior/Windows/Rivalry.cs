namespace Gmr.Functional;

/// <summary>Two explanations of the same readings, such as two outliers or a shift there and back, by the draws that differ.</summary>
internal sealed record Rivalry(ValueList<(int Number, int One, int Other)> Differences)
{
    /// <summary>Those that the windows know of: each one's heaviest term against its others.</summary>
    public static Rivalry[] Among(Windows windows, Range numbers, int most)
    {
        WindowMixture mixture = windows.NewMixture(most);
        List<Rivalry> found = [];
        int first = windows.DrawAt(numbers.Start.Value).Step / Windows.BlockSteps;
        for (int block = first; block <= windows.DrawAt(numbers.End.Value - 1).Step / Windows.BlockSteps; block++)
        {
            NoiseDraw[] draws = windows.Around(block, most);
            mixture.Solve(draws);
            int[][] explanations = mixture.Explanations(draws);
            found.AddRange(explanations.Skip(1).Select(other => Between(draws, explanations[0], other)));
        }

        bool IsInside(int number) => number >= numbers.Start.Value && number < numbers.End.Value;
        return [.. found.Where(each => each.Differences.Count > 1 && each.Differences.All(entry => IsInside(entry.Number))).Distinct()];
    }

    private static Rivalry Between(NoiseDraw[] draws, int[] one, int[] other) => new(new ValueList<(int, int, int)>(
        [.. Enumerable.Range(0, draws.Length).Where(at => one[at] != other[at]).Select(at => (draws[at].Number, one[at], other[at]))
            .Order()]));
}
