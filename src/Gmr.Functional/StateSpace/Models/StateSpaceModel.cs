using Gmr.Functional.Kernels;
using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// xₙ = Fxₙ₋₁ + c + Gvₙ and yₙ = Hxₙ + d + wₙ, where v, w and x₀ are Gaussian mixtures. x₀ lies one step before the
/// first observation. F and any covariance may be singular. With one component in each mixture, this is Kalman's model.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed record StateSpaceModel
{
    /// <summary>Admits weights that were rounded for print or held in single precision.</summary>
    private const double WeightSlack = 1e-5;

    private StateSpaceModel(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain, Stepwise? stateOffset, Stepwise? observationOffset)
    {
        (SystemNoise, ObservationNoise) = (Distribution("systemNoise", systemNoise), Distribution("observationNoise", observationNoise));
        Initial = Distribution("initial", initial);
        (int states, int observed) = (initial.Dimension, observationNoise.Dimension);
        if (noiseGain is null && systemNoise.Dimension != states)
        {
            throw new GmrException("systemNoise", $"has {systemNoise.Dimension} coordinates and the state has {states}, so G ({states}×{systemNoise.Dimension}) must be given");
        }

        Transition = Shaped("F", transition, states, "initial", states, "initial");
        Observation = Shaped("H", observation, observed, "observationNoise", states, "initial");
        NoiseGain = Shaped("G", noiseGain ?? ImmutableMatrix.Identity(states), states, "initial", systemNoise.Dimension, "systemNoise");
        StateOffset = Shaped("stateOffset", stateOffset ?? new double[states], states, "initial", 1, null);
        ObservationOffset = Shaped("observationOffset", observationOffset ?? new double[observed], observed, "observationNoise", 1, null);
        Steps = new(this);
    }

    /// <summary>F.</summary>
    public Stepwise Transition { get; }

    /// <summary>H.</summary>
    public Stepwise Observation { get; }

    /// <summary>G.</summary>
    public Stepwise NoiseGain { get; }

    /// <summary>c, as a column.</summary>
    public Stepwise StateOffset { get; }

    /// <summary>d, as a column.</summary>
    public Stepwise ObservationOffset { get; }

    /// <summary>v.</summary>
    public Mixture SystemNoise { get; }

    /// <summary>w.</summary>
    public Mixture ObservationNoise { get; }

    /// <summary>x₀.</summary>
    public Mixture Initial { get; }

    /// <summary>The length of x.</summary>
    public int StateDimension => Initial.Dimension;

    /// <summary>The length of y.</summary>
    public int ObservationDimension => ObservationNoise.Dimension;

    internal ModelSteps Steps { get; }

    /// <summary>Checks that the parts fit together. In one dimension the matrices are doubles.</summary>
    /// <param name="transition">F.</param>
    /// <param name="observation">H.</param>
    /// <param name="systemNoise">v.</param>
    /// <param name="observationNoise">w.</param>
    /// <param name="initial">x₀.</param>
    /// <param name="noiseGain">G; the identity if not given.</param>
    /// <param name="stateOffset">c; zero if not given.</param>
    /// <param name="observationOffset">d; zero if not given.</param>
    /// <exception cref="GmrException">A shape is wrong, a number is not finite, or a mixture's weights do not sum to one.</exception>
    public static StateSpaceModel Create(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null) =>
        new(transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset);

    /// <summary><see cref="Create"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryCreate(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null) =>
        Attempt.Run(() => Create(transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset));

    /// <summary>Equal in every matrix and mixture.</summary>
    public bool Equals(StateSpaceModel? other) =>
        other is not null && Transition == other.Transition && Observation == other.Observation && NoiseGain == other.NoiseGain
        && StateOffset == other.StateOffset && ObservationOffset == other.ObservationOffset
        && SystemNoise == other.SystemNoise && ObservationNoise == other.ObservationNoise && Initial == other.Initial;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Transition, Observation, SystemNoise, ObservationNoise, Initial);

    /// <summary>Weights that are right to rounding are left alone, so that a saved model reads back to the bit.</summary>
    private static Mixture Distribution(string name, Mixture mixture) => Math.Abs(mixture.TotalWeight - 1) switch
    {
        <= 1e-12 => mixture,
        <= WeightSlack => mixture.Normalize(),
        _ => throw new GmrException(name, $"the weights sum to {Text.Number(mixture.TotalWeight)}, and must sum to one"),
    };

    private static Stepwise Shaped(string name, Stepwise matrix, int rows, string rowSource, int columns, string? columnSource)
    {
        if (matrix.RowCount != rows || matrix.ColumnCount != columns)
        {
            throw new GmrException(name, $"is {matrix.Values[0].Shape}, but must be {rows}×{columns}: a row for each coordinate of {rowSource}"
                + (columnSource is null ? "" : $", and a column for each of {columnSource}"));
        }

        for (int index = 0; index < matrix.Values.Count; index++)
        {
            if (!Moments.AreFinite(matrix.Values[index].AsSpan()))
            {
                Validation.RequireFinite(matrix.Varies ? $"{name}, perStep entry {index + 1}" : name, matrix.Values[index].AsSpan());
            }
        }

        return matrix;
    }
}
