namespace Gmr.Functional.FSharp

open System
open System.Collections.Generic
open Gmr.Functional

/// Motions and sensors as plain functions of the state. None needs a Jacobian.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module StateFunction =
    /// A function of a state of one coordinate.
    let scalar (map: float -> float) : StateFunction =
        StateFunction.Of(Func<float, float> map)

    /// A function of the step, and of a state of one coordinate.
    let scalarAt (map: StepTime -> float -> float) : StateFunction =
        StateFunction.Of(Func<float, StepTime, float>(fun (state: float) (at: StepTime) -> map at state))

    /// A function of the step and the state with this many outputs, of which those at the indices given are angles.
    let vectorAt (outputs: int) (angles: seq<int>) (map: StepTime -> ImmutableVector -> #seq<float>) : StateFunction =
        let call (state: ImmutableVector) (at: StepTime) : ImmutableVector = map at state |> Vec.ofSeq
        StateFunction.Of(outputs, Func<ImmutableVector, StepTime, ImmutableVector> call, angles)

    /// A function of the state with this many outputs.
    let vector (outputs: int) (map: ImmutableVector -> #seq<float>) : StateFunction =
        vectorAt outputs [] (fun (_: StepTime) -> map)

    let linear (matrix: Stepwise) : StateFunction = LinearFunction matrix

    /// The distance and the angle of the state's coordinates (x, y) from an origin.
    let rangeBearing (x: int, y: int) (originX: float, originY: float) : StateFunction =
        RangeBearing(x, y, originX, originY)

    /// The angle alone.
    let bearing (x: int, y: int) (originX: float, originY: float) : StateFunction = Bearing(x, y, originX, originY)

    /// Motion on a circle of the state (x, vx, y, vy, turn rate), in steps of this length; 1 in continuous time.
    let coordinatedTurn (period: float) : StateFunction = CoordinatedTurn(Period = period)

    /// Several sensors as one. Those that did not report are NaN in an observation.
    let group (sensors: seq<StateFunction>) : StateFunction = SensorGroup sensors

    let apply (map: StateFunction) (state: seq<float>) : ImmutableVector = map.Apply(Vec.ofSeq state)

/// Models that bend or switch. `Model.change` sets their G and offsets.
[<RequireQualifiedAccess>]
module Nonlinear =
    /// xₙ = f(xₙ₋₁) + Gvₙ and yₙ = h(xₙ) + wₙ, from f, h, G, v, w and x₀.
    let model
        (motion: StateFunction)
        (sensor: StateFunction)
        (noiseGain: Stepwise option)
        (systemNoise: Mixture)
        (observationNoise: Mixture)
        (initial: Mixture)
        : StateSpaceModel =
        StateSpaceModel.Nonlinear(motion, sensor, systemNoise, observationNoise, initial, Option.toObj noiseGain)

    let withMotion (motion: StateFunction) (model: StateSpaceModel) : StateSpaceModel = model.WithMotion motion

    /// A copy that is read by this sensor, with this noise.
    let withSensor (sensor: StateFunction) (noise: Mixture) (model: StateSpaceModel) : StateSpaceModel =
        model.WithSensor(sensor, noise)

/// A Markov chain that chooses the model of each step.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Regimes =
    /// From the law of the first regime, the law of the next after each, and each regime's model.
    let model (initial: seq<float>) (transitions: seq<#seq<float>>) (models: seq<StateSpaceModel>) : StateSpaceModel =
        StateSpaceModel.Switching(Vec.ofSeq initial, Mat.ofRows transitions, models)

    /// Makes a model's shifts, such as a structure's manoeuvres, regimes that last this many steps on average.
    let lasting (steps: float) (model: StateSpaceModel) : StateSpaceModel = model.WithLastingShifts steps

    let fitWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<#seq<float>>) : ModelFit =
        model.FitTransitions(Seq.map Vec.ofSeq series, options)

    /// Fits the transition matrix, from the model's own as a start.
    let fit (model: StateSpaceModel) (series: seq<float>) : ModelFit = model.FitTransitions series

/// Models given by their rates, and readings at any times.
[<RequireQualifiedAccess>]
module Continuous =
    /// dx = Ax dt + G dv, from the unit that dates count in, A, the sensor, G, v, w and the state at the first reading.
    let modelIn
        (dateUnit: DateUnit)
        (rates: seq<#seq<float>>)
        (sensor: StateFunction)
        (noiseGain: Stepwise option)
        (systemNoise: Mixture)
        (observationNoise: Mixture)
        (initial: Mixture)
        : StateSpaceModel =
        let gain: Stepwise | null = Option.toObj noiseGain
        StateSpaceModel.Continuous(Mat.ofRows rates, sensor, systemNoise, observationNoise, initial, gain, dateUnit)

    /// As `modelIn`, with dates counted in days.
    let model
        (rates: seq<#seq<float>>)
        (sensor: StateFunction)
        (noiseGain: Stepwise option)
        (systemNoise: Mixture)
        (observationNoise: Mixture)
        (initial: Mixture)
        : StateSpaceModel =
        modelIn DateUnit.Day rates sensor noiseGain systemNoise observationNoise initial

    let reading (time: float) (observation: seq<float>) : Reading = Reading(time, Vec.ofSeq observation)

    /// A copy that knows when its steps are, for fits, simulations and anything else that takes plain observations.
    let withTimes (times: seq<float>) (model: StateSpaceModel) : StateSpaceModel = model.WithTimes times

    let stepWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (state: FilterState)
        (reading: Reading)
        : FilterStep =
        TimedFiltering.Step(model, state, reading, options)

    let step (model: StateSpaceModel) (state: FilterState) (reading: Reading) : FilterStep =
        stepWith FilterOptions.Default model state reading

    /// The state is unharmed by an error, so a stream can go on from it.
    let tryStep (model: StateSpaceModel) (state: FilterState) (reading: Reading) : Result<FilterStep, GmrError> =
        Attempt.run (fun () -> step model state reading)

    /// Goes on from a state, which remembers its own time.
    let resumeWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (state: FilterState)
        (readings: seq<Reading>)
        : seq<FilterStep> =
        TimedFiltering.Filter(model, readings, options, state)

    let scan (model: StateSpaceModel) (readings: seq<Reading>) : seq<FilterStep> =
        TimedFiltering.Filter(model, readings)

    let smooth (model: StateSpaceModel) (readings: seq<Reading>) : SmoothedSeries =
        TimedFiltering.Smooth(model, readings)

    let forecastAt (model: StateSpaceModel) (times: seq<float>) (state: FilterState) : seq<ForecastStep> =
        model.ForecastAt(state, times)

/// What can be made of a filter's steps, whatever made them.
[<RequireQualifiedAccess>]
module Steps =
    /// The state at each step, given them all.
    let smooth (steps: seq<FilterStep>) : SmoothedSeries = StepSmoothing.Smooth steps

    /// The fixed-lag smoother: each step given the observations up to `lag` after it, lazily and in constant memory.
    let smoothWithLag (lag: int) (steps: seq<FilterStep>) : seq<SmoothedStep> = steps.SmoothWithLag lag

    /// About how far the means of these steps, smoothed with this lag, lie from the exact ones, in their deviations.
    let estimateError (lag: int) (steps: seq<FilterStep>) : float = steps.EstimateError lag

    /// This many whole paths from the posterior. The same seed gives the same paths.
    let drawPaths (seed: int) (count: int) (steps: seq<FilterStep>) : IReadOnlyList<PosteriorPath> =
        PathDrawing.DrawPaths(steps, count, seed)

/// Tracking among false detections.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Clutter =
    let private vectors (detections: seq<#seq<float>>) : seq<ImmutableVector> = Seq.map Vec.ofSeq detections

    /// From the chance that a target is detected, and the false detections at a step in a unit volume.
    let create (detectionProbability: float) (density: float) : Clutter = Clutter(detectionProbability, density)

    let withGate (probability: float) (clutter: Clutter) : Clutter =
        Clutter(clutter.DetectionProbability, clutter.Density, GateProbability = probability)

    /// One for each predicted component with each component of the observation noise.
    let innovations
        (model: StateSpaceModel)
        (predicted: Mixture)
        (observation: seq<float>)
        : IReadOnlyList<Innovation> =
        model.Innovations(predicted, Vec.ofSeq observation)

    /// The detections in the ellipse that holds this share of what some component would give rise to.
    let inGate
        (probability: float)
        (model: StateSpaceModel)
        (predicted: Mixture)
        (detections: seq<#seq<float>>)
        : IReadOnlyList<ImmutableVector> =
        model.InGate(predicted, vectors detections, probability)

    /// A step of probabilistic data association; the time is for a continuous model.
    let pdaStepWith
        (options: FilterOptions)
        (clutter: Clutter)
        (model: StateSpaceModel)
        (state: FilterState)
        (time: float option)
        (detections: seq<#seq<float>>)
        : FilterStep =
        model.PdaStep(state, vectors detections, clutter, options, Option.toNullable time)

    let pdaScanWith
        (options: FilterOptions)
        (clutter: Clutter)
        (model: StateSpaceModel)
        (scans: seq<#seq<#seq<float>>>)
        : seq<FilterStep> =
        model.PdaFilter(Seq.map vectors scans, clutter, options)

    /// A lazy step for each scan's detections, of which at most one is the target's.
    let pdaScan (clutter: Clutter) (model: StateSpaceModel) (scans: seq<#seq<#seq<float>>>) : seq<FilterStep> =
        pdaScanWith FilterOptions.Default clutter model scans

    /// A step of the GM-PHD filter, to fold or scan over the scans from `Mixture.empty`.
    let phdStep
        (options: PhdOptions)
        (clutter: Clutter)
        (model: StateSpaceModel)
        (intensity: Mixture)
        (detections: seq<#seq<float>>)
        : Mixture =
        model.PhdStep(intensity, vectors detections, clutter, options)

    /// As `phdStep`, at a step whose time and interval you give.
    let phdStepAt
        (options: PhdOptions)
        (clutter: Clutter)
        (model: StateSpaceModel)
        (at: StepTime)
        (intensity: Mixture)
        (detections: seq<#seq<float>>)
        : Mixture =
        model.PhdStep(intensity, vectors detections, clutter, options, Nullable at)
