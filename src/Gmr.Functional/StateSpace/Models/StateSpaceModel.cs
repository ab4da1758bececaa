using LanguageExt;

namespace Gmr.Functional;

/// <summary>
/// xₙ = Fxₙ₋₁ + c + Gvₙ and yₙ = Hxₙ + d + wₙ, where v, w and x₀ are Gaussian mixtures. x₀ lies one step before the
/// first observation. F and any covariance may be singular. With one component in each mixture, this is Kalman's model.
/// <see cref="Nonlinear"/>, <see cref="Continuous"/> and <see cref="Switching"/> make models with functions, rates and regimes.
/// </summary>
[TypeFormatterSource(typeof(Notebook))]
public sealed partial record StateSpaceModel
{
    private StateSpaceModel(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain, Stepwise? stateOffset, Stepwise? observationOffset, ModelExtras extras)
    {
        Extras = extras;
        SystemNoise = Distribution(systemNoise);
        ObservationNoise = Distribution(observationNoise);
        Initial = Distribution(initial);
        Transition = transition;
        Observation = observation;
        NoiseGain = noiseGain ?? ImmutableMatrix.Identity(StateDimension);
        StateOffset = stateOffset ?? new double[StateDimension];
        ObservationOffset = observationOffset ?? new double[ObservationDimension];
        Steps = new(this);
    }

    /// <summary>F; the identity where <see cref="Motion"/> or <see cref="Rates"/> takes its place.</summary>
    public Stepwise Transition { get; }

    /// <summary>H; zero where <see cref="Sensor"/> takes its place.</summary>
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
    /// <exception cref="GmrException">
    /// A shape is wrong, a number is not finite, or a mixture's weights do not sum to one.
    /// </exception>
    public static StateSpaceModel Create(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null)
    {
        IEnumerable<GmrException> faults =
            ModelFaults.Of(
                transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset);
        return faults.FirstOrDefault() is GmrException fault
            ? throw fault
            : new(transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset,
                ModelExtras.None);
    }

    /// <summary><see cref="Create"/>, with failure as a value.</summary>
    public static Fin<StateSpaceModel> TryCreate(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null) =>
        Attempt.Run(() => Create(
            transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset));

    /// <summary><see cref="Create"/>, with every fault gathered.</summary>
    public static Validation<GmrError, StateSpaceModel> Validate(
        Stepwise transition, Stepwise observation, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null) =>
        Attempt.Gather(
            ModelFaults.Of(
                transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset),
            () =>
                Create(transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset));

    /// <summary>
    /// A copy with the named parts replaced in every regime, checked as a new model is: <c>model.With(observationNoise:
    /// heavy)</c>.
    /// </summary>
    /// <exception cref="GmrException">As <see cref="Create"/>.</exception>
    public StateSpaceModel With(
        Stepwise? transition = null, Stepwise? observation = null, Mixture? systemNoise = null, Mixture? observationNoise = null,
        Mixture? initial = null, Stepwise? noiseGain = null, Stepwise? stateOffset = null, Stepwise? observationOffset = null) =>
        InEveryRegime(model => Assemble(
            transition ?? model.Moving,
            observation ?? model.Sensing,
            systemNoise ?? model.SystemNoise,
            observationNoise ?? model.ObservationNoise,
            initial ?? model.Initial,
            noiseGain ?? model.NoiseGain,
            stateOffset ?? UnlessZero(model.StateOffset),
            observationOffset ?? UnlessZero(model.ObservationOffset),
            model.Extras));

    /// <summary>Equal in every part.</summary>
    public bool Equals(StateSpaceModel? other) =>
        other is not null && Transition == other.Transition && Observation == other.Observation && NoiseGain == other.NoiseGain
        && StateOffset == other.StateOffset && ObservationOffset == other.ObservationOffset
        && SystemNoise == other.SystemNoise && ObservationNoise == other.ObservationNoise && Initial == other.Initial
        && Extras == other.Extras;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Transition, Observation, SystemNoise, ObservationNoise, Initial);

    /// <summary>Weights that are right to rounding are left alone, so that a saved model reads back to the bit.</summary>
    private static Mixture Distribution(Mixture mixture) =>
        Math.Abs(mixture.TotalWeight - 1) <= 1e-12 ? mixture : mixture.Normalize();
}
