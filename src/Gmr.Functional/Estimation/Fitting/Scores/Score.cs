using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;
using static Gmr.Functional.Kernels.Jit;

namespace Gmr.Functional;

/// <summary>
/// The exact gradient of a <see cref="TapedFilter"/>'s log-likelihood, by one scan back over its tape. Each term carries
/// the derivatives π, λ and Λ in its log-weight, mean and covariance. With one term this is the disturbance smoother.
/// </summary>
internal sealed class Score
{
    private readonly Tape tape;
    private readonly ScoredModel model;
    private readonly Brood brood;
    private readonly Sheet workspace;

    // Two rows for each child: g and Λg, which becomes the derivative in g; δ, its distance from its group's mean, and Λδ.
    private readonly Sheet spreads;
    private readonly Sheet distances;
    private readonly double[] gains;

    // For each group, G'ΛG along its diagonal. For each parent, the sum of its children's derivatives in g.
    private readonly Sheet curvatures;
    private readonly Sheet pulls;
    private Adjoints later;
    private Adjoints earlier;

    private Score(Tape tape, ScoredModel model)
    {
        this.tape = tape;
        this.model = model;
        int children = tape.MostChildren;
        brood = new(tape, model);
        workspace = Congruence.Workspace(tape.Size);
        spreads = new(2 * children, tape.Size);
        distances = new(2 * children, tape.Size);
        gains = new double[children];
        curvatures = new(tape.Most, model.System.Dimension);
        pulls = new(tape.MostParents, tape.Size);
        later = new(tape.MostParents, tape.Size);
        earlier = new(tape.MostParents, tape.Size);
        System = new(model.System.Count, model.System.Dimension);
        Sensor = new(model.Sensor.Count, 1);
    }

    public NoiseGradient System { get; }

    public NoiseGradient Sensor { get; }

    /// <summary>The gradient in the log-chance of each motion.</summary>
    public double[] Motions { get; } = new double[2];

    /// <summary>
    /// If wanted, each step's part in the gradient in the log-weights, the system's first: its probabilities, given the series.
    /// </summary>
    public Sheet? Shares { get; private init; }

    public static Score Of(Tape tape, ScoredModel model, TapedFilter filter, CancellationToken cancellation, bool byStep = false)
    {
        Score score = new(tape, model) { Shares = byStep ? new Sheet(model.Stages.Length, model.System.Count + model.Sensor.Count) : null };
        for (int group = 0; group < tape.Terms[^1]; group++)
        {
            score.later.Weights[group] = Math.Exp(filter.LogWeights[group]);
        }

        for (int step = model.Stages.Length - 1; step >= 0; step--)
        {
            cancellation.ThrowIfCancellationRequested();
            score.brood.Prepare(model.Stages[step]);
            score.Unmerge(step);
            score.Unupdate(step);
            score.Unpredict(step);
        }

        return score;
    }

    /// <summary>The change in the log-likelihood, to first order, if the initial state changes to this.</summary>
    public double AlongInitial(Packed initial)
    {
        double change = 0;
        for (int row = 0, at = 0; row < tape.Size; row++)
        {
            change += later.Means[0, row] * (initial.Mean(0)[row] - model.Initial.Mean(0)[row]);
            for (int column = 0; column <= row; column++, at++)
            {
                double difference = initial.Covariance(0)[at] - model.Initial.Covariance(0)[at];
                change += (column == row ? 1 : 2) * later.Covariance(0)[row, column] * difference;
            }
        }

        return change;
    }

    /// <summary>Finds each child's π: a child that has more of its group's share moves the group's moments towards its own.</summary>
    [MethodImpl(Hot)]
    private void Unmerge(int step)
    {
        ReadOnlySpan<Child> children = tape.Children(step);
        SparseMatrix columns = model.Stages[step].Motion.Shocks;
        Span<double> overlaps = stackalloc double[tape.Parents(step)];
        for (int group = 0; group < tape.Terms[step + 1]; group++)
        {
            Sheet adjoint = later.Covariance(group);
            for (int axis = 0; axis < columns.Rows; axis++)
            {
                curvatures[group, axis] = adjoint.Square(columns[axis]);
            }

            overlaps.Fill(tape.Parents(step) > 1 ? double.NaN : 0);
            double average = 0;
            for (int index = 0; index < children.Length; index++)
            {
                ref readonly Child child = ref children[index];
                if (child.Group != group || child.Share == 0)
                {
                    continue;
                }

                if (double.IsNaN(overlaps[child.Parent]))
                {
                    overlaps[child.Parent] = Lines.Dot(adjoint.All, tape.Covariance(step, child.Parent).All);
                }

                Span<double> spread = spreads[2 * index];
                Span<double> distance = distances[2 * index];
                brood.Unfold(step, child, spread, distance);
                Lines.Add(distance, -1, tape.Merged(step)[group]);
                adjoint.Combine(spread, spreads[(2 * index) + 1]);
                adjoint.Combine(distance, distances[(2 * index) + 1]);
                gains[index] = Lines.Dot(later.Means[group], distance) + Lines.Dot(distances[(2 * index) + 1], distance)
                    + overlaps[child.Parent] + Lines.Dot(curvatures[group], brood.Variances[child.System])
                    - (child.Precision * Lines.Dot(spreads[(2 * index) + 1], spread));
                average += child.Share * gains[index];
            }

            for (int index = 0; index < children.Length; index++)
            {
                if (children[index].Group == group && children[index].Share > 0)
                {
                    gains[index] = children[index].Share * (later.Weights[group] + (gains[index] - average));
                }
            }
        }
    }

    /// <summary>Back through μ + gv/s, Σ − gg'/s and the density of v, with g = Σh and s = h'g + R.</summary>
    [MethodImpl(Hot)]
    private void Unupdate(int step)
    {
        Stage stage = model.Stages[step];
        ReadOnlySpan<SparseMatrix.Entry> row = stage.Row[0];
        ReadOnlySpan<Child> children = tape.Children(step);
        earlier.Means.All.Clear();
        pulls.All.Clear();
        Array.Clear(earlier.Weights);
        for (int index = 0; index < children.Length; index++)
        {
            ref readonly Child child = ref children[index];
            if (child.Share == 0)
            {
                continue;
            }

            (double weight, double precision, double move) = (gains[index], child.Precision, child.Innovation * child.Precision);
            Span<double> spread = spreads[2 * index];
            Span<double> inSpread = spreads[(2 * index) + 1];
            Span<double> inMean = distances[(2 * index) + 1];
            Lines.Set(inMean, 2 * child.Share, inMean);
            Lines.Add(inMean, child.Share, later.Means[child.Group]);

            // The signal's density obeys the heat equation, so derivatives in its variance follow from those in its mean.
            double alongMean = Lines.Dot(inMean, spread);
            double alongCovariance = child.Share * Lines.Dot(inSpread, spread);
            double inSignal = (weight * move) - (alongMean * precision) + (alongCovariance * child.Third);
            double inVariance = (0.5 * weight * ((move * move) - precision)) + (alongMean * ((0.5 * child.Third) - (precision * move)))
                + (alongCovariance * precision * precision) + (alongCovariance * ((0.5 * child.Fourth) + (move * child.Third)));
            Lines.Set(inSpread, -2 * child.Share * precision, inSpread);
            Lines.Add(inSpread, move, inMean);
            Lines.Add(inSpread, inVariance, row);

            earlier.Weights[child.Parent] += weight;
            Lines.Add(earlier.Means[child.Parent], 1, inMean);
            Lines.Add(earlier.Means[child.Parent], inSignal, row);
            Lines.Add(pulls[child.Parent], 1, inSpread);
            Sensor.LogWeights[child.Sensor] += precision > 0 ? weight : 0;
            Sensor.Means[child.Sensor] += inSignal * stage.NoiseGain;
            Sensor.Variances[child.Sensor, 0] += inVariance * stage.NoiseGain * stage.NoiseGain;
            System.LogWeights[child.System] += weight;
            if (Shares is Sheet shares)
            {
                shares[step, child.System] += weight;
                shares[step, model.System.Count + child.Sensor] += precision > 0 ? weight : 0;
            }

            Span<double> inNoise = System.Variances[child.System];
            Lines.Add(inNoise, child.Share, curvatures[child.Group]);
            for (int axis = 0; axis < brood.Readings.Length; axis++)
            {
                inNoise[axis] += brood.Readings[axis] == 0 ? 0 : brood.Readings[axis] * Lines.Dot(stage.Motion.Shocks[axis], inSpread);
            }
        }
    }

    /// <summary>Gathers each parent's Λ from its children's groups, and takes it back through F.</summary>
    [MethodImpl(Hot)]
    private void Unpredict(int step)
    {
        Stage stage = model.Stages[step];
        Span<double> byGroup = stackalloc double[tape.Terms[step + 1]];
        for (int parent = 0; parent < tape.Parents(step); parent++)
        {
            byGroup.Clear();
            foreach (ref readonly Child child in tape.Children(step))
            {
                byGroup[child.Group] += child.Parent == parent ? child.Share : 0;
            }

            Sheet adjoint = earlier.Covariance(parent);
            Lines.Set(adjoint.All, byGroup[0], later.Covariance(0).All);
            for (int group = 1; group < byGroup.Length; group++)
            {
                if (byGroup[group] > 0)
                {
                    Lines.Add(adjoint.All, byGroup[group], later.Covariance(group).All);
                }
            }

            adjoint.AddCross(0.5, stage.Row[0], pulls[parent]);
            (int motion, int term) = Math.DivRem(parent, tape.Terms[step]);
            stage.Motions[motion].Backward.Apply(adjoint, adjoint, workspace);
            adjoint.SymmetriseAt(step);
            earlier.Means[parent].CopyTo(pulls[parent]);
            Lines.Map(stage.Motions[motion].Backward.Matrix, pulls[parent], earlier.Means[parent]);
            Motions[motion] += earlier.Weights[parent];
            if (motion > 0)
            {
                earlier.Weights[term] += earlier.Weights[parent];
                Lines.Add(earlier.Means[term], 1, earlier.Means[parent]);
                Lines.Add(earlier.Covariance(term).All, 1, adjoint.All);
            }
        }

        (later, earlier) = (earlier, later);
    }

    private sealed class Adjoints(int most, int size)
    {
        private readonly Sheet covariances = new(most * size, size);

        public double[] Weights { get; } = new double[most];

        public Sheet Means { get; } = new(most, size);

        public Sheet Covariance(int term) => covariances.Slice(term * size, size);
    }
}
