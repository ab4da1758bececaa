using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using MathNet.Numerics.Distributions;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// The exact smoother of a Gaussian model, in steps of the square of the state's size. A backward scan gives the
/// likelihood exp(c + h'e − ½ e'Le) of the later readings. Given it, the states are again a Markov chain, which a
/// forward scan follows. Nothing is inverted, and a vague start is never subtracted from itself.
/// </summary>
internal sealed class GaussianChain
{
    private readonly ChainLink[] links;
    private readonly int[] firstShocks;
    private readonly Sheet drifts;

    // For each shock, with β the likelihood just after it: t = Lg, g'Lg, g'h, and 1 / (1 + s g'Lg).
    private readonly Sheet pulls;
    private readonly double[] informations;
    private readonly double[] slopes;
    private readonly double[] freedoms;
    private readonly double[] variances;

    public GaussianChain(ChainLink[] links)
    {
        this.links = links;
        Size = links[0].Move.Forward.Matrix.Rows;
        firstShocks = new int[links.Length + 1];
        for (int link = 0; link < links.Length; link++)
        {
            firstShocks[link + 1] = firstShocks[link] + links[link].Move.Shocks.Rows;
        }

        Means = new(links.Length, Size);
        drifts = new(links.Length, Size);
        pulls = new(firstShocks[^1], Size);
        informations = new double[pulls.Rows];
        slopes = new double[pulls.Rows];
        freedoms = new double[pulls.Rows];
        variances = new double[pulls.Rows];
    }

    public int Size { get; }

    public int Links => links.Length;

    /// <summary>The smoothed means. The next backward scan measures e from them, so that large offsets do not cancel.</summary>
    public Sheet Means { get; }

    public ChainMove MoveAt(int link) => links[link].Move;

    /// <summary>The number of a link's shock among all.</summary>
    public int ShockAt(int link, int shock) => firstShocks[link] + shock;

    /// <summary>g'Lg: what the later readings say of a shock if the state before it is known.</summary>
    public double Information(int shock) => informations[shock];

    /// <summary>t, with which a shock's score, given the state z before it, is <see cref="Freedom"/> × (g'h − t'z).</summary>
    public ReadOnlySpan<double> Pull(int shock) => pulls[shock];

    /// <summary>The share of its variance that a shock has left, given the later readings and the state before it.</summary>
    public double Freedom(int shock) => freedoms[shock];

    /// <summary>That variance.</summary>
    public double Variance(int shock) => variances[shock];

    /// <summary>The backward scan. It returns the log-likelihood of the series.</summary>
    [MethodImpl(Hot)]
    public double Retreat(Slots slots, RunOptions run)
    {
        Sheet precision = new(Size, Size);
        Sheet workspace = Congruence.Workspace(Size);
        double[] linear = Lines.New(Size);
        double[] work = Lines.New(Size);
        double logLikelihood = 0;
        for (int link = links.Length - 1; link >= 0; link--)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            ChainMove move = links[link].Move;
            logLikelihood += Absorb(link, linear, precision);
            Span<double> drift = Drift(link, slots);
            for (int shock = move.Shocks.Rows - 1; shock >= 0; shock--)
            {
                double variance = shock < move.Standard ? 1 : slots.Variances[SlotAt(link, shock, slots)];
                logLikelihood += Widen(ShockAt(link, shock), move.Shocks[shock], variance, linear, precision);
            }

            precision.Combine(drift, work);
            logLikelihood += Lines.Dot(linear, drift) - (0.5 * Lines.Dot(work, drift));
            Lines.Set(work, -1, work);
            Lines.Add(work, 1, linear);
            Lines.Map(move.Backward.Matrix, work, linear);
            move.Backward.Apply(precision, precision, workspace);
            precision.SymmetriseAt(link);
        }

        return logLikelihood;
    }

    /// <summary>
    /// The forward scan of the means, which also gives each slot's score. With a generator, a drawn path takes their place.
    /// </summary>
    [MethodImpl(Hot)]
    public void AdvanceMeans(Slots slots, Random? random = null)
    {
        double[] before = Lines.New(Size);
        double[] state = Lines.New(Size);
        for (int link = 0; link < links.Length; link++)
        {
            ChainMove move = links[link].Move;
            (before, state) = (state, before);
            Lines.Map(move.Forward.Matrix, before, state);
            Lines.Add(state, 1, drifts[link]);
            for (int shock = 0; shock < move.Shocks.Rows; shock++)
            {
                int at = ShockAt(link, shock);
                double surprise = slopes[at] - Lines.Dot(pulls[at], state);
                double scatter = random is null || variances[at] == 0 ? 0 : Normal.Sample(random, 0, Math.Sqrt(variances[at]));
                Lines.Add(state, (variances[at] * surprise) + scatter, move.Shocks[shock]);
                if (shock >= move.Standard)
                {
                    slots.Scores[SlotAt(link, shock, slots)] = freedoms[at] * surprise;
                }
            }

            Lines.Add(Means[link], 1, state);
        }
    }

    /// <summary>Carries the smoothed covariance over one link, and with it the band of the slots if one is being filled.</summary>
    [MethodImpl(Hot)]
    public void AdvanceCovariance(int link, Sheet covariance, Sheet workspace, SlotBand? band = null)
    {
        ChainMove move = links[link].Move;
        Span<double> spread = stackalloc double[covariance.Stride];
        move.Forward.Apply(covariance, covariance, workspace);
        band?.Move(move);
        for (int shock = 0; shock < move.Shocks.Rows; shock++)
        {
            int at = ShockAt(link, shock);
            ReadOnlySpan<SparseMatrix.Entry> direction = move.Shocks[shock];
            covariance.Combine(pulls[at], spread);
            double scatter = Lines.Dot(pulls[at], spread);
            band?.Shock(at, direction, shock >= move.Standard, spread, scatter);
            covariance.AddCross(-variances[at], direction, spread);
            covariance.AddSquare(variances[at] * (1 + (variances[at] * scatter)), direction);
        }

        covariance.SymmetriseAt(link);
    }

    private int SlotAt(int link, int shock, Slots slots) => ((link - 1) * slots.PerStep) + shock - links[link].Move.Standard;

    /// <summary>Multiplies the likelihood by that of a link's readings, and returns what this adds to c.</summary>
    private double Absorb(int link, Span<double> linear, Sheet precision)
    {
        ChainLink step = links[link];
        double added = 0;
        for (int row = 0; row < step.Readings.Length; row++)
        {
            double variance = step.Variances[row];
            double residual = step.Readings[row] - Lines.Dot(step.Rows[row], Means[link]);
            Lines.Add(linear, residual / variance, step.Rows[row]);
            precision.AddSquare(1 / variance, step.Rows[row]);
            added -= 0.5 * ((residual * (residual / variance)) + Math.Log(2 * Math.PI * variance));
        }

        return added;
    }

    /// <summary>Takes the likelihood back through one shock of mean zero, and returns what this adds to c.</summary>
    [MethodImpl(Inline)]
    private double Widen(int at, ReadOnlySpan<SparseMatrix.Entry> direction, double variance, Span<double> linear, Sheet precision)
    {
        precision.Combine(direction, pulls[at]);
        informations[at] = Math.Max(0, Lines.Dot(direction, pulls[at]));
        slopes[at] = Lines.Dot(direction, linear);
        freedoms[at] = 1 / (1 + (variance * informations[at]));
        variances[at] = variance * freedoms[at];
        if (variance == 0)
        {
            return 0;
        }

        Lines.Add(linear, -variances[at] * slopes[at], pulls[at]);
        precision.AddSquare(-variances[at], pulls[at]);
        return 0.5 * ((variances[at] * slopes[at] * slopes[at]) + Math.Log(freedoms[at]));
    }

    /// <summary>Where the earlier mean and the slots' means would put the state, less its present mean.</summary>
    private Span<double> Drift(int link, Slots slots)
    {
        ChainMove move = links[link].Move;
        Span<double> drift = drifts[link];
        Lines.Map(move.Forward.Matrix, Means[Math.Max(link - 1, 0)], drift);
        Lines.Add(drift, -1, Means[link]);
        Lines.Add(drift, 1, move.Offset);
        for (int shock = move.Standard; shock < move.Shocks.Rows; shock++)
        {
            Lines.Add(drift, slots.Means[SlotAt(link, shock, slots)], move.Shocks[shock]);
        }

        return drift;
    }
}
