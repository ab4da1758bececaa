namespace Gmr.Functional.FSharp

open Gmr.Functional

/// A model's matrix or offset, the same at every step or given for each.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Stepwise =
    let number (value: float) : Stepwise = Stepwise.op_Implicit value

    let rows (rows: seq<#seq<float>>) : Stepwise =
        Stepwise.op_Implicit (Mat.ofRows rows) |> Unchecked.nonNull

    /// An offset, or a matrix of one column.
    let column (values: seq<float>) : Stepwise = values |> Seq.map Seq.singleton |> rows

    /// One constant value for each step; the first leads from x₀ to x₁, or belongs to y₁.
    let perStep (values: seq<Stepwise>) : Stepwise =
        values |> Seq.collect _.Values |> Stepwise.PerStep

/// The parts of xₙ = Fxₙ₋₁ + c + Gvₙ, yₙ = Hxₙ + d + wₙ. G defaults to the identity, and the offsets to zero.
type ModelParts =
    { Transition: Stepwise
      Observation: Stepwise
      SystemNoise: Mixture
      ObservationNoise: Mixture
      Initial: Mixture
      NoiseGain: Stepwise option
      StateOffset: Stepwise option
      ObservationOffset: Stepwise option }

/// Linear models whose noises are mixtures.
[<RequireQualifiedAccess>]
module Model =
    /// F, H, v, w and x₀. Add G or an offset with `{ parts with … }`.
    let parts
        (transition: Stepwise)
        (observation: Stepwise)
        (systemNoise: Mixture)
        (observationNoise: Mixture)
        (initial: Mixture)
        : ModelParts =
        { Transition = transition
          Observation = observation
          SystemNoise = systemNoise
          ObservationNoise = observationNoise
          Initial = initial
          NoiseGain = None
          StateOffset = None
          ObservationOffset = None }

    let create (parts: ModelParts) : StateSpaceModel =
        StateSpaceModel.Create(
            parts.Transition,
            parts.Observation,
            parts.SystemNoise,
            parts.ObservationNoise,
            parts.Initial,
            Option.toObj parts.NoiseGain,
            Option.toObj parts.StateOffset,
            Option.toObj parts.ObservationOffset
        )

    let tryCreate (parts: ModelParts) : Result<StateSpaceModel, GmrError> = Attempt.run (fun () -> create parts)

    /// As `create`, with every fault gathered.
    let validate (parts: ModelParts) : Result<StateSpaceModel, GmrError list> =
        StateSpaceModel.Validate(
            parts.Transition,
            parts.Observation,
            parts.SystemNoise,
            parts.ObservationNoise,
            parts.Initial,
            Option.toObj parts.NoiseGain,
            Option.toObj parts.StateOffset,
            Option.toObj parts.ObservationOffset
        )
        |> Outcome.ofValidation

    /// A changed copy: `model |> Model.change (fun parts -> { parts with Initial = prior })`.
    /// G and the offsets are None in the parts given, and stay as they are unless they are set.
    let change (edit: ModelParts -> ModelParts) (model: StateSpaceModel) : StateSpaceModel =
        let edited: ModelParts =
            parts model.Transition model.Observation model.SystemNoise model.ObservationNoise model.Initial
            |> edit

        // A part that was left alone must not replace a function, or another regime's own.
        let changed (old: 'Part) (part: 'Part) : 'Part option =
            if obj.ReferenceEquals(old, part) then None else Some part

        model.With(
            Option.toObj (changed model.Transition edited.Transition),
            Option.toObj (changed model.Observation edited.Observation),
            Option.toObj (changed model.SystemNoise edited.SystemNoise),
            Option.toObj (changed model.ObservationNoise edited.ObservationNoise),
            edited.Initial,
            Option.toObj edited.NoiseGain,
            Option.toObj edited.StateOffset,
            Option.toObj edited.ObservationOffset
        )

    /// A copy in which this square matrix multiplies the observation noise.
    let withObservationNoiseGain (gain: Stepwise) (model: StateSpaceModel) : StateSpaceModel =
        model.WithObservationNoiseGain gain

    /// A copy that observes a count, whose law is the family's at Hx + d + w: `Model.withFamily Family.Poisson`.
    let withFamily (family: Family) (model: StateSpaceModel) : StateSpaceModel = model.WithFamily family

    /// A level that moves by the system noise and is seen through the observation noise, in one dimension.
    let randomWalk (systemNoise: Mixture) (observationNoise: Mixture) (initial: Mixture) : StateSpaceModel =
        parts (Stepwise.number 1.0) (Stepwise.number 1.0) systemNoise observationNoise initial
        |> create

    /// Lazy steps drawn from the model. The same seed gives the same steps.
    let simulate (seed: int) (length: int) (model: StateSpaceModel) : seq<SimulatedStep> =
        model.Simulate(int64 length, seed)
