using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// One term of a window's mixture: a Gaussian N(m, s) for each of its slots, and the gradient b and negative Hessian S
/// of the whole series' log-likelihood in those m.
/// </summary>
internal sealed class Hypothesis(int capacity)
{
    private const int Headers = 4;

    private readonly double[] data = new double[(capacity + Headers) * Lines.Padded(capacity)];
    private int size;
    private int stride;

    public double LogWeight { get; set; }

    /// <summary>What an event at a slot that is still to be judged could add to the log-weight.</summary>
    public double Prospect { get; set; }

    public Span<double> Scores => Line(0);

    public Span<double> Means => Line(1);

    public Span<double> Variances => Line(2);

    /// <summary>1 − sS: the share of a slot's variance that the series leaves. Only rounding could make it zero.</summary>
    [MethodImpl(Inline)]
    public static double Unexplained(double variance, double information) => Math.Max(1 - (variance * information), 1e-14);

    [MethodImpl(Inline)]
    public Span<double> Information(int slot) => Line(Headers + slot);

    public double PosteriorMean(int slot) => Means[slot] + (Variances[slot] * Scores[slot]);

    public double PosteriorVariance(int slot) => Variances[slot] * Unexplained(Variances[slot], Information(slot)[slot]);

    public double Cavity(int slot) => Information(slot)[slot] / Unexplained(Variances[slot], Information(slot)[slot]);

    /// <summary>Whether this Gaussian would change the slot by less than a share of its deviation and of its variance.</summary>
    public bool IsNear(int slot, double mean, double variance, double share)
    {
        double information = Information(slot)[slot];
        double widening = variance - Variances[slot];
        double move = mean - Means[slot] + (widening * Scores[slot]);
        bool isAsWide = Math.Abs(widening) * information < share * Unexplained(Variances[slot], information);
        return isAsWide && move * move * Cavity(slot) < share * share;
    }

    public void Clear(int slots)
    {
        size = slots;
        stride = Lines.Padded(slots);
        LogWeight = Prospect = 0;
        data.AsSpan(0, (size + Headers) * stride).Clear();
    }

    public void CopyFrom(Hypothesis other)
    {
        (size, stride) = (other.size, other.stride);
        LogWeight = other.LogWeight;
        other.data.AsSpan(0, (size + Headers) * stride).CopyTo(data);
    }

    /// <summary>Becomes some neighbouring slots of another, with weight one.</summary>
    [MethodImpl(Inline)]
    public void TakeFrom(Hypothesis other, int first, int count)
    {
        Clear(count);
        for (int slot = 0; slot < count; slot++)
        {
            Scores[slot] = other.Scores[first + slot];
            Means[slot] = other.Means[first + slot];
            Variances[slot] = other.Variances[first + slot];
            for (int column = 0; column < count; column++)
            {
                Information(slot)[column] = other.Information(first + slot)[first + column];
            }
        }
    }

    /// <summary>Gives one slot another Gaussian, which is an update of rank one, and reweighs the hypothesis.</summary>
    [MethodImpl(Hot)]
    public void Exchange(int slot, double mean, double variance, double cap)
    {
        double information = Math.Max(0, Information(slot)[slot]);
        double score = Scores[slot];
        double left = Unexplained(Variances[slot], information);
        double shift = mean - Means[slot];
        double residual = score - (information * shift);
        double ratio = left + (variance * information);

        // The two forms are equal. The first would divide by no information, and the second cancel for a wild value.
        double exponent = ratio > 2
            ? ((score * score) - (residual * residual / ratio)) / information
            : (shift * (score + residual)) + ((variance - Variances[slot]) * residual * residual / ratio);
        LogWeight += 0.5 * (exponent - Math.Log(ratio));
        if (variance > cap)
        {
            mean += variance * residual / ratio;
            variance = cap;
            shift = mean - Means[slot];
            residual = score - (information * shift);
            ratio = left + (variance * information);
        }

        double widening = variance - Variances[slot];
        Span<double> column = Line(3);
        Lines.Set(column, 1 / ratio, Information(slot));
        Lines.Add(Scores, -(shift + (widening * score)), column);
        for (int row = 0; row < size; row++)
        {
            Span<double> line = Information(row);
            Lines.Add(line, -widening * line[slot], column);
            line[slot] = column[row];
        }

        column.CopyTo(Information(slot));
        Scores[slot] = residual / ratio;
        Means[slot] = mean;
        Variances[slot] = variance;
    }

    [MethodImpl(Inline)]
    private Span<double> Line(int line) => new(data, line * stride, stride);
}
