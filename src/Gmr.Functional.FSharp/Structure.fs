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

    /// A season of any period, as a sum of so many waves.
    let harmonic (harmonics: int) (period: float) : Structure =
        Structure.Harmonic(period, Nullable harmonics)

    /// A known series times a constant coefficient. Its values go on into the steps to be forecast.
    let regressor (name: string) (values: seq<float>) : Structure = Structure.Regressor(name, values)

    /// Chooses the scale, the trend, a season and the autoregression from the values. What is added to it is kept.
    let auto: Structure = Structure.Auto()

    /// The same, considering seasons of these periods.
    let autoWith (periods: seq<float>) : Structure = Structure.Auto periods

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

    /// Gives the slope a rare, large step.
    let withSlopeChanges (structure: Structure) : Structure = structure.WithSlopeChanges()

    let withSlopeChangesOf (probability: float) (variance: float) (structure: Structure) : Structure =
        structure.WithSlopeChanges(Nullable probability, Nullable variance)

    /// Lets the slope die away.
    let withDamping (structure: Structure) : Structure = structure.WithDamping()

    let withDampingOf (damping: float) (structure: Structure) : Structure = structure.WithDamping(Nullable damping)

    /// Lets the size of all the noises change together.
    let withNoiseChanges (structure: Structure) : Structure = structure.WithNoiseChanges()

    /// Has an analysis describe the trend by the few places at which a reader would cut it.
    let withTurns (structure: Structure) : Structure = structure.WithTurns()

    /// Makes the ordinary observation noise this mixture times the root of its variance.
    let withNoiseShape (shape: Mixture) (structure: Structure) : Structure = structure.WithNoiseShape shape

    /// The same for the trend's ordinary step.
    let withStepShape (shape: Mixture) (structure: Structure) : Structure = structure.WithStepShape shape

    /// Makes the parts add up to the logarithm. An analysis answers in the series' own units.
    let onLogScale (structure: Structure) : Structure = structure.OnLogScale()

    /// Allows for departures that hold until they end, or fade.
    let withEpisodes (structure: Structure) : Structure = structure.WithEpisodes()

    /// Fits the ordinary observation noise as a mixture of two Gaussians.
    let withLearntNoise (structure: Structure) : Structure = structure.WithLearntNoise()

    /// Keeps values and forecasts from falling below a bound.
    let atLeast (low: float) (structure: Structure) : Structure =
        structure.WithBounds(low = Nullable low)

    /// Keeps them from rising above one. For counts it is the number of trials.
    let atMost (high: float) (structure: Structure) : Structure =
        structure.WithBounds(high = Nullable high)

    /// Takes the values as counts: negative binomial, or binomial under an upper bound.
    let asCounts (structure: Structure) : Structure = structure.AsCounts()

    /// Counts whose variance is mean + dispersion × mean², so that zero gives Poisson's law.
    let asCountsOf (dispersion: float) (structure: Structure) : Structure = structure.AsCounts(Nullable dispersion)

    /// Makes each step as long as its time says.
    let withTimes (times: seq<float>) (structure: Structure) : Structure = structure.WithTimes times

    /// Fixes the initial state.
    let withInitial (initial: Mixture) (structure: Structure) : Structure = structure.WithInitial initial

    /// Fixes numbers by the names that a fit gives them.
    let withParameters (parameters: seq<FittedParameter>) (structure: Structure) : Structure =
        structure.WithParameters parameters

    /// Its parts as plain data, unless it has more to it than an outline can say.
    let outline (structure: Structure) : Outline option = Option.ofObj structure.Outline

    /// The model of a structure whose numbers are all given.
    let toModel (initial: Mixture) (structure: Structure) : StateSpaceModel = structure.ToModel initial
