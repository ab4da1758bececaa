using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// Every slot of a series, step by step: the Gaussian N(m, s) that stands in for its mixture, and how the
/// log-likelihood of the whole series answers a change in the m.
/// </summary>
internal sealed class Slots(int steps, int perStep, int bandSteps, int size)
{
    public int PerStep { get; } = perStep;

    public int Count { get; } = steps * perStep;

    /// <summary>m.</summary>
    public double[] Means { get; } = new double[steps * perStep];

    /// <summary>s.</summary>
    public double[] Variances { get; } = new double[steps * perStep];

    /// <summary>The most that s may be. A wider Gaussian acts no differently, and could not be divided out again.</summary>
    public double[] Caps { get; } = new double[steps * perStep];

    /// <summary>b, the gradient.</summary>
    public double[] Scores { get; } = new double[steps * perStep];

    /// <summary>For each slot, the gradient in its m of the smoothed state just after it.</summary>
    public Sheet Marks { get; } = new(steps * perStep, size);

    /// <summary>How many slots, its own included, each one's row of the band reaches back over.</summary>
    public int Band { get; } = bandSteps * perStep;

    /// <summary>
    /// S, the negative Hessian, near its diagonal. A row is a ring, in which slot j has the place j mod <see cref="Band"/>.
    /// </summary>
    public Sheet Rings { get; } = new(steps * perStep, bandSteps * perStep);

    /// <summary>Writes some of the slots, which must lie within the band of each other, into a cleared hypothesis.</summary>
    public void Fill(Hypothesis hypothesis, ReadOnlySpan<int> members)
    {
        for (int row = 0; row < members.Length; row++)
        {
            hypothesis.Scores[row] = Scores[members[row]];
            hypothesis.Means[row] = Means[members[row]];
            hypothesis.Variances[row] = Variances[members[row]];
            for (int column = 0; column <= row; column++)
            {
                hypothesis.Information(row)[column] = hypothesis.Information(column)[row] = Information(members[row], members[column]);
            }
        }
    }

    public double Information(int first, int second) => Rings[Math.Max(first, second), Math.Min(first, second) % Band];

    /// <summary>What the series says of a slot without its own Gaussian, as a precision.</summary>
    public double Cavity(int slot) => Information(slot, slot) / Hypothesis.Unexplained(Variances[slot], Information(slot, slot));
}
