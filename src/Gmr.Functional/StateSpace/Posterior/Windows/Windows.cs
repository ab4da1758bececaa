namespace Gmr.Functional;

/// <summary>Cuts a series into blocks of a few steps, and picks for each the draws nearby that bear on it most.</summary>
internal sealed class Windows
{
    public const int BlockSteps = 4;

    /// <summary>An event may lie anywhere in a gap, so the windows reach further by the longest, up to this.</summary>
    private const int LongestGap = 64;

    /// <summary>Beside an event, every draw is a rival explanation, as if it had this probability.</summary>
    private const double BesideAnEvent = 0.05;

    private readonly NoiseChoices[] noises;
    private readonly int reach;

    public Windows(WideModel model, int most)
    {
        noises = [.. ((NoiseChoices[])[model.System, model.Reading]).Where(noise => noise.Slots > 0)];
        Steps = model.Series.Length;
        reach = Math.Min(Steps, Math.Clamp(most, 16, 64) + Math.Min(LongestGap, Gap(model.Series)));
        Slots = new(Steps, noises.Sum(noise => noise.Slots), Math.Min(Steps, BlockSteps + (2 * reach)), model.Size);
        Probabilities = [.. Enumerable.Range(0, Steps * noises.Length).Select(draw => DrawAt(draw).Choices.Weights.ToArray())];
    }

    public int Steps { get; }

    public int Blocks => Slots.PerStep == 0 ? 0 : (Steps + BlockSteps - 1) / BlockSteps;

    public Slots Slots { get; }

    /// <summary>For each draw, the probabilities of its components.</summary>
    public double[][] Probabilities { get; }

    /// <summary>The draws are numbered step by step, leaving out a noise that is Gaussian.</summary>
    public NoiseDraw DrawAt(int draw)
    {
        (int step, int noise) = Math.DivRem(draw, noises.Length);
        return new(draw, step, (step * Slots.PerStep) + (noise == 0 ? 0 : noises[0].Slots), noises[noise]);
    }

    public Range DrawsBetween(int firstStep, int endStep) =>
        (Math.Max(firstStep, 0) * noises.Length)..(Math.Min(endStep, Steps) * noises.Length);

    public IEnumerable<int> DrawsOf(int block) => Numbers(DrawsBetween(block * BlockSteps, (block + 1) * BlockSteps));

    /// <summary>The draw of one of the model's noises at one step; null if that noise has no slots.</summary>
    public int? NumberOf(NoiseChoices noise, int step)
    {
        int place = Array.FindIndex(noises, other => ReferenceEquals(other, noise));
        return place < 0 ? null : (step * noises.Length) + place;
    }

    public DrawJudge NewJudge() => new(Slots, noises.Max(noise => noise.Count));

    public WindowMixture NewMixture(int most, bool withEffects = false) =>
        new(Slots, most, (withEffects ? 2 : 1) * (BlockSteps + Neighbours(most)) * Slots.PerStep, NewJudge());

    /// <summary>A block's own draws and its neighbours, the most doubtful first.</summary>
    public NoiseDraw[] Around(int block, int most)
    {
        int start = block * BlockSteps;
        List<(int Slot, double Scale, double Unusual)> targets = [];
        foreach (int draw in DrawsOf(block))
        {
            for (int slot = DrawAt(draw).First; slot < DrawAt(draw).First + DrawAt(draw).Choices.Slots; slot++)
            {
                double information = Slots.Information(slot, slot);
                targets.Add((slot, information > 0 ? Slots.Cavity(slot) / information / information : 0, Unusual(draw)));
            }
        }

        List<(double Bearing, int NoiseDraw)> neighbours = [];
        foreach (int draw in Numbers(DrawsBetween(start - reach, start + BlockSteps + reach)))
        {
            double bearing = DrawAt(draw).Step / BlockSteps == block ? 0 : Bearing(draw, targets);
            if (bearing > 0.1 / most)
            {
                neighbours.Add((bearing, draw));
            }
        }

        IEnumerable<int> nearest = neighbours.OrderByDescending(each => each.Bearing).Take(Neighbours(most)).Select(each => each.NoiseDraw);
        return [.. DrawsOf(block).Concat(nearest).OrderByDescending(Unusual).Select(DrawAt)];
    }

    private static IEnumerable<int> Numbers(Range draws) => Enumerable.Range(draws.Start.Value, draws.End.Value - draws.Start.Value);

    private static int Neighbours(int most) => Math.Min(8 + most, 24);

    private static int Gap(ImmutableVector[] series)
    {
        (int longest, int run) = (0, 0);
        foreach (ImmutableVector observation in series)
        {
            run = observation.All(double.IsNaN) ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return longest;
    }

    private double Unusual(int draw) => 1 - Probabilities[draw][DrawAt(draw).Choices.Usual];

    /// <summary>About the share by which what is known of some target would change with the draw's component.</summary>
    private double Bearing(int number, List<(int Slot, double Scale, double Unusual)> targets)
    {
        NoiseDraw draw = DrawAt(number);
        double bearing = 0;
        for (int slot = draw.First; slot < draw.First + draw.Choices.Slots; slot++)
        {
            double information = Slots.Information(slot, slot);
            double doubt = (Slots.Variances[slot] * Slots.Cavity(slot)) + Unusual(number);
            foreach ((int target, double scale, double unusual) in information > 0 ? targets : [])
            {
                double shared = Slots.Information(slot, target);
                bearing = Math.Max(bearing, shared / information * shared * scale * (doubt + (BesideAnEvent * unusual)));
            }
        }

        return bearing;
    }
}
