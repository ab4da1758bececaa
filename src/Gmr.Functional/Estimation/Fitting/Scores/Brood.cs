using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>The lines that set a step's children apart from their parents, made again from the tape for each scan.</summary>
internal sealed class Brood(Tape tape, ScoredModel model)
{
    /// <summary>A component may add at most so many times a reading's first variance, or its usual one, to a covariance.</summary>
    private const double OverTheFirst = 1e4, OverTheUsual = 1e8;

    private readonly Sheet kicks = new(model.System.Count, tape.Size);
    private readonly Sheet drifts = new(model.System.Count, tape.Size);
    private Stage latest;

    /// <summary>The variances of the system noise: a row for each component.</summary>
    /// <remarks>An enormous one is capped, as its update would cancel every digit. <see cref="Excesses"/> keeps its weight.</remarks>
    public Sheet Variances { get; } = new(model.System.Count, model.System.Dimension);

    /// <summary>For each component, what the cap has taken from the variance of the reading.</summary>
    public double[] Excesses { get; } = new double[model.System.Count];

    /// <summary>Whether any has been capped so far.</summary>
    public bool HasCapped { get; private set; }

    /// <summary>For each column of G, its product with h.</summary>
    public double[] Readings { get; } = new double[model.System.Dimension];

    /// <summary>GQG'h for a component of the system noise.</summary>
    public ReadOnlySpan<double> Kick(int system) => kicks[system];

    /// <summary>G times its mean.</summary>
    public ReadOnlySpan<double> Drift(int system) => drifts[system];

    [MethodImpl(Hot)]
    public void Prepare(Stage stage)
    {
        if (ReferenceEquals(stage.Motion, latest.Motion) && ReferenceEquals(stage.Row, latest.Row))
        {
            return;
        }

        latest = stage;
        SparseMatrix columns = stage.Motion.Shocks;
        Span<double> row = kicks[0];
        row.Clear();
        Lines.Add(row, 1, stage.Row[0]);
        Lines.Map(columns, row, Readings);
        Cap(stage);
        kicks.All.Clear();
        drifts.All.Clear();
        for (int system = 0; system < kicks.Rows; system++)
        {
            for (int axis = 0; axis < Readings.Length; axis++)
            {
                Lines.Add(kicks[system], Variances[system, axis] * Readings[axis], columns[axis]);
                Lines.Add(drifts[system], model.System.Mean(system)[axis], columns[axis]);
            }
        }
    }

    /// <summary>A child's g = Σh, with Σ its predicted covariance, and its updated mean.</summary>
    [MethodImpl(Inline)]
    public void Unfold(int step, in Child child, Span<double> spread, Span<double> mean)
    {
        Lines.Sum(spread, tape.Spreads(step)[child.Parent], kicks[child.System]);
        Lines.Sum(mean, tape.Moved(step)[child.Parent], drifts[child.System]);
        Lines.Add(mean, child.Innovation * child.Precision, spread);
    }

    private double Asked(int system, int axis) => model.System.Covariance(system)[Packed.At(axis, axis)];

    private void Cap(Stage stage)
    {
        double first = 0;
        foreach (SparseMatrix.Entry entry in stage.Row[0])
        {
            first += entry.Value * entry.Value * model.Initial.Covariance(0)[Packed.At(entry.Column, entry.Column)];
        }

        double usual = stage.NoiseGain * stage.NoiseGain * model.UsualError;
        for (int axis = 0; axis < Readings.Length; axis++)
        {
            usual += Asked(0, axis) * Readings[axis] * Readings[axis];
        }

        double most = Math.Max(OverTheFirst * first, OverTheUsual * usual);
        for (int system = 0; system < Excesses.Length; system++)
        {
            Excesses[system] = 0;
            for (int axis = 0; axis < Readings.Length; axis++)
            {
                double square = Readings[axis] * Readings[axis];
                Variances[system, axis] = Math.Min(Asked(system, axis), most / square);
                Excesses[system] += (Asked(system, axis) - Variances[system, axis]) * square;
            }

            HasCapped |= Excesses[system] > 0;
        }
    }
}
