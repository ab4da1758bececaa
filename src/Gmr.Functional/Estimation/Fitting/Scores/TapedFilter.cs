using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// The Gaussian-sum filter of a fit. It can make the merges of an earlier pass again, which spares their pricing and
/// leaves the log-likelihood a smooth function of the model.
/// </summary>
internal sealed class TapedFilter(Tape tape, ScoredModel model, double[] series)
{
    /// <summary>Stands for the logarithm of zero, from which another could not be subtracted.</summary>
    private const double Impossible = -1e300;

    private readonly Brood brood = new(tape, model);
    private readonly Sheet covariances = new(tape.Most * tape.Size, tape.Size);
    private readonly Sheet workspace = Congruence.Workspace(tape.Size);
    private readonly Sheet spreads = new(tape.MostChildren, tape.Size);
    private readonly Sheet means = new(tape.MostChildren, tape.Size);
    private readonly double[] systemWeights = LogWeightsOf(model.System);
    private readonly double[] sensorWeights = LogWeightsOf(model.Sensor);
    private readonly double[] noise = Lines.New(model.System.Dimension);

    /// <summary>Those of the latest step's groups, which sum to one.</summary>
    public double[] LogWeights { get; } = new double[tape.Most];

    /// <summary>The log-likelihood's term at each step.</summary>
    public double[] Terms { get; } = new double[series.Length];

    /// <summary>Whether a variance was so large that it was capped, which <see cref="Score"/> does not allow for.</summary>
    public bool HasCapped => brood.HasCapped;

    /// <summary>Filters the series. The log-likelihood is not finite if the model cannot have given it.</summary>
    /// <param name="group">From a step's children, in a few coordinates, to the group of each; null to group them as before.</param>
    /// <param name="cancellation">Checked at every step.</param>
    [MethodImpl(Hot)]
    public double Run(Func<Packed, int[]>? group, CancellationToken cancellation)
    {
        double[] start = Lines.Of(model.Initial.Mean(0));
        Covariance(0).Unpack(model.Initial.Covariance(0));
        tape.Terms[0] = 1;
        double total = 0;
        for (int step = 0; step < series.Length && double.IsFinite(total); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Predict(step, start);
            Update(step);
            if (group is not null && !Group(step, group))
            {
                return double.NaN;
            }

            bool isCount = model.Family is not null && !double.IsNaN(series[step]);
            total += Terms[step] = Weigh(step) + (isCount ? model.Family!.LogConstant(series[step]) : 0);
            Merge(step);
        }

        return total;
    }

    /// <summary>The terms after the last step of a run, with log-weights.</summary>
    public Packed Last()
    {
        Packed last = new(tape.Terms[^1], tape.Size);
        for (int term = 0; term < last.Count; term++)
        {
            last.Weight(term) = LogWeights[term];
            tape.Merged(series.Length - 1)[term][..tape.Size].CopyTo(last.Mean(term));
            for (int row = 0; row < tape.Size; row++)
            {
                Covariance(term)[row][..(row + 1)].CopyTo(last.Covariance(term)[Packed.Triangle(row)..]);
            }
        }

        return last;
    }

    private static double[] LogWeightsOf(Packed noise) =>
        Array.ConvertAll(TermLists.LogWeights(noise), logWeight => Math.Max(Impossible, logWeight));

    private Sheet Covariance(int term) => covariances.Slice(term * tape.Size, tape.Size);

    [MethodImpl(Hot)]
    private void Predict(int step, double[] start)
    {
        Stage stage = model.Stages[step];
        brood.Prepare(stage);
        for (int parent = 0; parent < tape.Parents(step); parent++)
        {
            (int motion, int term) = Math.DivRem(parent, tape.Terms[step]);
            Span<double> moved = tape.Moved(step)[parent];
            Lines.Map(stage.Motions[motion].Forward.Matrix, step == 0 ? start : tape.Merged(step - 1)[term], moved);
            Lines.Add(moved, 1, stage.Motion.Offset);
            Sheet covariance = tape.Covariance(step, parent);
            stage.Motions[motion].Forward.Apply(Covariance(term), covariance, workspace);
            covariance.SymmetriseAt(step);
            covariance.Combine(stage.Row[0], tape.Spreads(step)[parent]);
        }
    }

    [MethodImpl(Hot)]
    private void Update(int step)
    {
        Stage stage = model.Stages[step];
        ReadOnlySpan<SparseMatrix.Entry> row = stage.Row[0];
        bool isObserved = !double.IsNaN(series[step]);
        int sensors = isObserved ? sensorWeights.Length : 1;
        tape.Broods[step] = tape.Parents(step) * systemWeights.Length * sensors;
        Span<Child> children = tape.Children(step);
        for (int parent = 0, index = 0; parent < tape.Parents(step); parent++)
        {
            (int motion, int term) = Math.DivRem(parent, tape.Terms[step]);
            double logWeight = LogWeights[term] + Math.Max(Impossible, model.LogChances[motion]);
            double signal = stage.Offset + Lines.Dot(row, tape.Moved(step)[parent]);
            double variance = Lines.Dot(row, tape.Spreads(step)[parent]);
            for (int system = 0; system < systemWeights.Length; system++)
            {
                double drift = Lines.Dot(row, brood.Drift(system));
                double kick = Lines.Dot(row, brood.Kick(system));
                for (int sensor = 0; sensor < sensors; sensor++, index++)
                {
                    ref Child child = ref children[index];
                    (child.Parent, child.System, child.Sensor) = (parent, system, sensor);
                    child.Share = child.LogPrior = logWeight + systemWeights[system] + (isObserved ? sensorWeights[sensor] : 0);
                    child.Innovation = child.Precision = child.Third = child.Fourth = 0;
                    if (isObserved)
                    {
                        ReadOnlySpan<double> error = model.Sensor[sensor];
                        child.Signal = signal + drift + (stage.NoiseGain * error[1]);
                        child.SignalVariance = variance + kick + (stage.NoiseGain * stage.NoiseGain * error[2]);
                        Observe(ref child, series[step]);
                    }

                    brood.Unfold(step, child, spreads[index], means[index]);
                }
            }
        }
    }

    /// <summary>A count updates a child as the Gaussian reading does that leaves the signal the same moments.</summary>
    [MethodImpl(Inline)]
    private void Observe(ref Child child, double value)
    {
        if (model.Family is null)
        {
            child.Innovation = value - child.Signal;
            child.Precision = 1 / child.SignalVariance;
            double variance = child.SignalVariance += brood.Excesses[child.System];
            child.LogLikelihood = -0.5 * (Math.Log(Math.Tau * variance) + (child.Innovation * (child.Innovation / variance)));
        }
        else
        {
            Tilt tilt = model.Family.Tilt(value, child.Signal, Math.Max(child.SignalVariance, 0));
            (child.LogLikelihood, child.Precision, child.Third, child.Fourth) = (tilt.LogTotal, tilt.Bend, tilt.Third, tilt.Fourth);
            child.Innovation = tilt.Slope / tilt.Bend;
        }

        child.Share += child.LogLikelihood;
    }

    private bool Group(int step, Func<Packed, int[]> group)
    {
        Span<Child> children = tape.Children(step);
        int[]? groups = null;
        if (children.Length > tape.Most && tape.Most > 1)
        {
            Packed outlooks = Outlooks.Of(tape, model, brood, step, spreads, means);
            if (!Moments.AreFinite(outlooks.All))
            {
                return false;
            }

            groups = group(outlooks);
        }

        tape.Terms[step + 1] = Math.Min(children.Length, tape.Most);
        for (int index = 0; index < children.Length; index++)
        {
            children[index].Group = groups?[index] ?? index % tape.Most;
        }

        return true;
    }

    /// <summary>Turns the children's log-weights into shares of their groups, and returns the logarithm of their total.</summary>
    [MethodImpl(Hot)]
    private double Weigh(int step)
    {
        Span<double> tops = LogWeights.AsSpan(0, tape.Terms[step + 1]);
        Span<double> sums = stackalloc double[tops.Length];
        tops.Fill(double.MinValue);
        sums.Clear();
        double top = double.MinValue;
        foreach (ref Child child in tape.Children(step))
        {
            tops[child.Group] = Math.Max(tops[child.Group], child.Share);
            top = Math.Max(top, child.Share);
        }

        foreach (ref Child child in tape.Children(step))
        {
            double below = child.Share - tops[child.Group];
            sums[child.Group] += child.Share = below < -200 ? 0 : Math.Exp(below);
        }

        foreach (ref Child child in tape.Children(step))
        {
            child.Share /= sums[child.Group];
        }

        double total = 0;
        for (int group = 0; group < tops.Length; group++)
        {
            total += sums[group] * Math.Exp(tops[group] - top);
        }

        for (int group = 0; group < tops.Length; group++)
        {
            tops[group] = Math.Max(Impossible, tops[group] - top + Math.Log(sums[group] / total));
        }

        return top + Math.Log(total);
    }

    /// <summary>Each group's covariance is a blend of its parents', plus the noise, plus a term of rank two for each child.</summary>
    [MethodImpl(Hot)]
    private void Merge(int step)
    {
        ReadOnlySpan<Child> children = tape.Children(step);
        Span<double> byParent = stackalloc double[tape.Parents(step)];
        Span<int> members = stackalloc int[children.Length];
        for (int group = 0; group < tape.Terms[step + 1]; group++)
        {
            Span<double> mean = tape.Merged(step)[group];
            int count = 0;
            mean.Clear();
            byParent.Clear();
            Array.Clear(noise);
            for (int index = 0; index < children.Length; index++)
            {
                ref readonly Child child = ref children[index];
                if (child.Group == group && child.Share > 0)
                {
                    members[count++] = index;
                    byParent[child.Parent] += child.Share;
                    Lines.Add(noise, child.Share, brood.Variances[child.System]);
                    Lines.Add(mean, child.Share, means[index]);
                }
            }

            foreach (int index in members[..count])
            {
                Lines.Add(means[index], -1, mean);
            }

            Blend(step, Covariance(group), byParent, members[..count]);
            for (int axis = 0; axis < model.System.Dimension; axis++)
            {
                Covariance(group).AddSquare(noise[axis], model.Stages[step].Motion.Shocks[axis]);
            }
        }
    }

    /// <summary>A few rows at a time, so that a large covariance passes through the cache once.</summary>
    [MethodImpl(Hot)]
    private void Blend(int step, Sheet covariance, ReadOnlySpan<double> byParent, ReadOnlySpan<int> members)
    {
        ReadOnlySpan<Child> children = tape.Children(step);
        for (int first = 0; first < tape.Size; first += covariance.RowsInCache)
        {
            Sheet rows = covariance.Slice(first, Math.Min(covariance.RowsInCache, tape.Size - first));
            Lines.Set(rows.All, byParent[0], tape.Covariance(step, 0).Slice(first, rows.Rows).All);
            for (int parent = 1; parent < byParent.Length; parent++)
            {
                if (byParent[parent] > 0)
                {
                    Lines.Add(rows.All, byParent[parent], tape.Covariance(step, parent).Slice(first, rows.Rows).All);
                }
            }

            foreach (int index in members)
            {
                double share = children[index].Share;
                rows.AddSquares(first, share, means[index], -share * children[index].Precision, spreads[index]);
            }
        }
    }
}
