namespace Gmr.Functional.FSharp

open System
open Gmr.Functional

/// Models described by their parts, which `+` adds. A number that is not given is fitted.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Structure =
    /// A level that moves by a random step.
    let level: Structure = Structure.Level()

    let levelOf (variance: float) : Structure = Structure.Level(Nullable variance)

    /// A level and its slope. A shift moves the level.
    let levelWithSlope: Structure = Structure.LevelWithSlope()

    let levelWithSlopeOf (levelVariance: float option) (slopeVariance: float option) : Structure =
        Structure.LevelWithSlope(Option.toNullable levelVariance, Option.toNullable slopeVariance)

    let seasonal (period: int) : Structure = Structure.Seasonal period

    let seasonalOf (variance: float) (period: int) : Structure =
        Structure.Seasonal(period, Nullable variance)

    /// A stationary autoregression about zero.
    let autoregressive (order: int) : Structure = Structure.Autoregressive order

    /// With these coefficients, the nearest lag first.
    let autoregressiveOf (variance: float option) (coefficients: seq<float>) : Structure =
        Structure.AutoregressiveWith(Vec.ofSeq coefficients, Option.toNullable variance)

    /// A position and a velocity on each axis. A shift is a manoeuvre.
    let constantVelocity (axes: int) (interval: float) : Structure =
        Structure.ConstantVelocity(axes, interval)

    let constantVelocityOf (accelerationVariance: float) (axes: int) (interval: float) : Structure =
        Structure.ConstantVelocity(axes, interval, Nullable accelerationVariance)

    /// Gives the trend a rare, large step, or the first part if there is no trend.
    let withShifts (structure: Structure) : Structure = structure.WithShifts()

    let withShiftsOf (probability: float) (variance: float) (structure: Structure) : Structure =
        structure.WithShifts(Nullable probability, Nullable variance)

    /// Gives the observation noise a rare, large component.
    let withOutliers (structure: Structure) : Structure = structure.WithOutliers()

    let withOutliersOf (probability: float) (variance: float) (structure: Structure) : Structure =
        structure.WithOutliers(Nullable probability, Nullable variance)

    /// Fixes the variance of the ordinary observation noise.
    let withNoise (variance: float) (structure: Structure) : Structure = structure.WithNoise variance

    /// The model of a structure whose numbers are all given.
    let toModel (initial: Mixture) (structure: Structure) : StateSpaceModel = structure.ToModel initial
