namespace Gmr.Functional;

public sealed partial record StateSpaceModel
{
    /// <summary>f, if the state moves by xₙ = f(xₙ₋₁) + c + Gvₙ.</summary>
    public StateFunction? Motion => Extras.Motion;

    /// <summary>h, if the observation is yₙ = h(xₙ) + d + Dwₙ.</summary>
    public StateFunction? Sensor => Extras.Sensor;

    /// <summary>A, if time is continuous: dx = (Ax + c) dt + G dv.</summary>
    public ImmutableMatrix? Rates => Extras.Rates;

    /// <summary>D, if the observation noise is multiplied by one.</summary>
    public Stepwise? ObservationNoiseGain => Extras.ObservationNoiseGain;

    /// <summary>The time of each step from <see cref="FirstTimedIndex"/> on, if a continuous model was given them.</summary>
    public IReadOnlyList<double>? Times => Extras.Times;

    /// <summary>The index of the step that the first of <see cref="Times"/> belongs to.</summary>
    public long FirstTimedIndex => Extras.FirstTimed;

    /// <summary>The unit of <see cref="Rates"/> when times are read from dates.</summary>
    public DateUnit DateUnit => Extras.DateUnit;

    /// <summary>
    /// The chain that chooses each step's model, if there is one. The other properties are then those of its first regime.
    /// </summary>
    public Regimes? Regimes => Extras.Regimes;

    /// <summary>The law of the observation given Hx + d + Dw, if it is a count.</summary>
    public Family? Family => Extras.Family;

    /// <summary>The length of a step's system-noise probabilities: the most components that the noise has in any regime.</summary>
    public int SystemNoiseCount => Regimes?.Models.Max(regime => regime.SystemNoise.Count) ?? SystemNoise.Count;

    /// <summary>
    /// The length of a step's observation-noise probabilities: the most components that the noise has in any regime.
    /// </summary>
    public int ObservationNoiseCount => Regimes?.Models.Max(regime => regime.ObservationNoise.Count) ?? ObservationNoise.Count;

    /// <summary>
    /// Whether it is linear, in discrete time and without regimes, so that F and H tell how it moves and is seen.
    /// </summary>
    public bool IsPlain => Extras is { Motion: null, Sensor: null, Rates: null, Regimes: null };

    internal ModelExtras Extras { get; }

    /// <summary>The model of each regime, or this one alone.</summary>
    internal StateSpaceModel[] Branches => field ??= Regimes is null ? [this] : [.. Regimes.Models];

    /// <summary>xₙ = f(xₙ₋₁) + Gvₙ and yₙ = h(xₙ) + wₙ. Either function may be a matrix.</summary>
    /// <param name="motion">f.</param>
    /// <param name="sensor">h.</param>
    /// <param name="systemNoise">v.</param>
    /// <param name="observationNoise">w.</param>
    /// <param name="initial">x₀.</param>
    /// <param name="noiseGain">G; the identity if not given.</param>
    /// <exception cref="GmrException">As <see cref="Create"/>.</exception>
    public static StateSpaceModel Nonlinear(
        StateFunction motion, StateFunction sensor, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null) =>
        Assemble(motion, sensor, systemNoise, observationNoise, initial, noiseGain, null, null, ModelExtras.None);

    /// <summary>dx = Ax dt + G dv, read at any times. One component of v is drawn for each interval between readings.</summary>
    /// <param name="rates">A.</param>
    /// <param name="sensor">H, or a function.</param>
    /// <param name="systemNoise">v, whose means and covariances are for one unit of time.</param>
    /// <param name="observationNoise">w.</param>
    /// <param name="initial">The state at the time of the first reading.</param>
    /// <param name="noiseGain">G; the identity if not given.</param>
    /// <param name="dateUnit">The unit of time, where it is read from dates.</param>
    /// <exception cref="GmrException">As <see cref="Create"/>.</exception>
    public static StateSpaceModel Continuous(
        ImmutableMatrix rates, StateFunction sensor, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain = null, DateUnit dateUnit = DateUnit.Day) =>
        Assemble(null, sensor, systemNoise, observationNoise, initial, noiseGain, null, null,
            new() { Rates = rates, DateUnit = dateUnit });

    /// <summary>A Markov chain chooses the model of each step. A filter keeps up to M components in each regime.</summary>
    /// <param name="initial">The law of the first step's regime.</param>
    /// <param name="transitions">Row i is the law of the regime after i.</param>
    /// <param name="models">
    /// One for each regime. They may differ in anything but the initial state and the length of an observation.
    /// </param>
    /// <exception cref="GmrException">A law does not sum to one, or the models do not go together.</exception>
    public static StateSpaceModel Switching(
        ImmutableVector initial, ImmutableMatrix transitions, params IEnumerable<StateSpaceModel> models)
    {
        Regimes regimes = new(initial, transitions, [.. models]);
        StateSpaceModel first = regimes.Models[0];
        return first.Extended(first.Extras with { Regimes = regimes });
    }

    /// <summary>
    /// A copy that moves by this function, in every regime. In continuous time, A then only spreads the noise over an interval.
    /// </summary>
    /// <exception cref="GmrException">It does not fit the state.</exception>
    public StateSpaceModel WithMotion(StateFunction motion) => InEveryRegime(model => Assemble(
        motion, model.Sensing, model.SystemNoise, model.ObservationNoise, model.Initial,
        model.NoiseGain, model.StateOffset, model.ObservationOffset, model.Extras));

    /// <summary>A copy that is read by this sensor, in every regime.</summary>
    /// <param name="sensor">h, or a matrix.</param>
    /// <param name="observationNoise">Its noise, if that is to change too.</param>
    /// <exception cref="GmrException">It does not fit the state or the noise.</exception>
    public StateSpaceModel WithSensor(StateFunction sensor, Mixture? observationNoise = null) => InEveryRegime(model => Assemble(
        model.Moving, sensor, model.SystemNoise, observationNoise ?? model.ObservationNoise, model.Initial,
        model.NoiseGain, model.StateOffset, UnlessZero(model.ObservationOffset), model.Extras));

    /// <summary>
    /// A copy in which this square matrix multiplies the observation noise, as when each reading has its own accuracy; null for
    /// none.
    /// </summary>
    /// <exception cref="GmrException">It does not fit the noise, or is not finite.</exception>
    public StateSpaceModel WithObservationNoiseGain(Stepwise? gain) =>
        InEveryRegime(model => model.Extended(model.Extras with { ObservationNoiseGain = gain }));

    /// <summary>
    /// A copy of a continuous model that knows when its steps are, so that whatever takes plain observations works at uneven
    /// times: a fit, a simulation, a filter in clutter. With neither this nor a <see cref="Reading"/>, steps are one unit apart.
    /// </summary>
    /// <param name="times">
    /// One for each step, or null for none. They may repeat; a step whose time runs backwards is refused.
    /// </param>
    /// <param name="firstIndex">The index of the step that the first belongs to, for a filter that is resumed.</param>
    /// <exception cref="GmrException">The model is not continuous.</exception>
    public StateSpaceModel WithTimes(IEnumerable<double>? times, long firstIndex = 0)
    {
        ValueList<double>? all = times is null ? null : new([.. times]);
        return InEveryRegime(model => model.Extended(model.Extras with { Times = all, FirstTimed = all is null ? 0 : firstIndex }));
    }

    /// <summary>
    /// A copy that observes a count, y ~ family(Hx + d + Dw), in every regime; null for none. The observation noise stays, so make
    /// it <c>Mixture.Normal(0, 0)</c> for the family alone.
    /// </summary>
    /// <exception cref="GmrException">The model observes several values, or through a function.</exception>
    public StateSpaceModel WithFamily(Family? family) => InEveryRegime(model => model.Extended(model.Extras with { Family = family }));

    /// <summary>What moves the state; null if the rates alone do.</summary>
    private StateFunction? Moving => Motion ?? (Rates is null ? Transition : null);

    private StateFunction Sensing => Sensor ?? Observation;

    /// <summary>An offset of zero is no offset, and fits a new sensor or state of any size.</summary>
    private static Stepwise? UnlessZero(Stepwise offset) =>
        offset.Varies || offset.Values[0].AsSpan().ContainsAnyExcept(0) ? offset : null;

    /// <summary>
    /// A linear function becomes F or H. Where a function or the rates take their place, F is the identity and H is zero.
    /// </summary>
    private static StateSpaceModel Assemble(
        StateFunction? motion, StateFunction sensor, Mixture systemNoise, Mixture observationNoise, Mixture initial,
        Stepwise? noiseGain, Stepwise? stateOffset, Stepwise? observationOffset, ModelExtras extras)
    {
        if (motion is LinearFunction && extras.Rates is not null)
        {
            throw new GmrException("F", "cannot be given to a continuous model, whose A takes its place");
        }

        int states = initial.Dimension;
        Stepwise transition = (motion as LinearFunction)?.Matrix ?? ImmutableMatrix.Identity(states);
        Stepwise observation = (sensor as LinearFunction)?.Matrix
            ?? ImmutableMatrix.Of(observationNoise.Dimension, states, (_, _) => 0);
        return Create(transition, observation, systemNoise, observationNoise, initial, noiseGain, stateOffset, observationOffset)
            .Extended(extras with { Motion = UnlessLinear(motion), Sensor = UnlessLinear(sensor) });
    }

    private static StateFunction? UnlessLinear(StateFunction? function) => function is LinearFunction ? null : function;

    private StateSpaceModel Extended(ModelExtras extras)
    {
        extras.RequireFit(StateDimension, ObservationDimension);
        return new(
            Transition, Observation, SystemNoise, ObservationNoise, Initial, NoiseGain, StateOffset, ObservationOffset, extras);
    }

    private StateSpaceModel InEveryRegime(Func<StateSpaceModel, StateSpaceModel> change) =>
        Regimes is null ? change(this) : Switching(Regimes.Initial, Regimes.Transitions, Regimes.Models.Select(change));
}
