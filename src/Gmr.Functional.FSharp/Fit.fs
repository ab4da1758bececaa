namespace Gmr.Functional.FSharp

open Gmr.Functional

/// The unknowns of your own model.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FitParameter =
    /// A variance or the like.
    let positive (name: string) (start: float) : FitParameter = FitParameter.Positive(name, start)

    /// A probability, a correlation or the like.
    let between (low: float) (high: float) (name: string) (start: float) : FitParameter =
        FitParameter.Between(name, start, low, high)

    /// Any number, first moved by `step`.
    let free (step: float) (name: string) (start: float) : FitParameter = FitParameter.Free(name, start, step)

/// Maximum likelihood. `nan` marks a missing value. The `With` forms take options, and observations of any length.
[<RequireQualifiedAccess>]
module Fit =
    let structureWith (options: FilterOptions) (structure: Structure) (series: seq<#seq<float>>) : ModelFit =
        structure.Fit(Seq.map Vec.ofSeq series, options)

    let structureScalarWith (options: FilterOptions) (structure: Structure) (series: seq<float>) : ModelFit =
        structure.Fit(series, options)

    /// Fits the numbers that a structure leaves out.
    let structure (structure: Structure) (series: seq<float>) : ModelFit = structure.Fit series

    let tryStructure (structure: Structure) (series: seq<float>) : Result<ModelFit, GmrError> =
        Attempt.run (fun () -> structure.Fit series)

    let modelWith
        (options: FilterOptions)
        (build: float[] -> StateSpaceModel)
        (parameters: seq<FitParameter>)
        (series: seq<#seq<float>>)
        : ModelFit =
        Fitting.Fit(
            (fun (values: ImmutableVector) -> build (values.ToArray())),
            parameters,
            Seq.map Vec.ofSeq series,
            options
        )

    let modelScalarWith
        (options: FilterOptions)
        (build: float[] -> StateSpaceModel)
        (parameters: seq<FitParameter>)
        (series: seq<float>)
        : ModelFit =
        modelWith options build parameters (Seq.map Seq.singleton series)

    /// Fits your own function from the parameters' values, in order, to a model.
    let model (build: float[] -> StateSpaceModel) (parameters: seq<FitParameter>) (series: seq<float>) : ModelFit =
        modelWith FilterOptions.defaults build parameters (Seq.map Seq.singleton series)

    /// The names and values of all the parameters.
    let parameters (fit: ModelFit) : (string * float) list =
        [ for parameter: FittedParameter in fit.Parameters -> parameter.Name, parameter.Value ]

    /// The value of the parameter of a name, if there is one.
    let tryParameter (name: string) (fit: ModelFit) : float option =
        parameters fit |> List.tryFind (fst >> (=) name) |> Option.map snd

    /// The name, the value and the standard error of each regressor's coefficient.
    let coefficients (fit: ModelFit) : (string * float * float) list =
        [ for each: FittedParameter in fit.Coefficients -> each.Name, each.Value, each.StandardError.Value ]

    /// None for a number that was given, is at a bound, or is not determined.
    let standardError (name: string) (fit: ModelFit) : float option =
        Seq.append fit.Parameters fit.Coefficients
        |> Seq.tryFind (fun (each: FittedParameter) -> each.Name = name)
        |> Option.bind (fun (each: FittedParameter) -> Option.ofNullable each.StandardError)

    /// How well a structure of one value fits.
    let diagnostics (fit: ModelFit) : Diagnostics option = Option.ofObj fit.Diagnostics

    /// The steps after the series, averaged over the plausible structures if they were chosen.
    let forecast (horizon: int) (fit: ModelFit) : seq<ForecastStep> = fit.Forecast horizon

/// A series explained by a structure that is fitted to it.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Analysis =
    let runWith (options: FilterOptions) (structure: Structure) (series: seq<#seq<float>>) : Analysis =
        structure.Analyze(Seq.map Vec.ofSeq series, options)

    let runScalarWith (options: FilterOptions) (structure: Structure) (series: seq<float>) : Analysis =
        structure.Analyze(series, options)

    /// Fits the structure, smooths the series with it, and finds the events.
    let run (structure: Structure) (series: seq<float>) : Analysis = structure.Analyze series

    let tryRun (structure: Structure) (series: seq<float>) : Result<Analysis, GmrError> =
        Attempt.run (fun () -> run structure series)

    /// Chooses a structure from the values, and analyses the series with it.
    let auto (series: seq<float>) : Analysis = Structure.Auto().Analyze series

    /// The events, in order of time.
    let events (analysis: Analysis) : SeriesEvent list = List.ofSeq analysis.Events

    /// The few places at which a reader would cut the series: a description, not findings.
    let turns (analysis: Analysis) : Turn list = List.ofSeq analysis.Turns

    /// Every step by part, lazily.
    let parts (analysis: Analysis) : seq<StepParts> = analysis.Parts

    /// Each observation less the season, or None where it is missing.
    let seasonallyAdjusted (analysis: Analysis) : Mixture option list =
        [ for step: StepParts in analysis.Parts -> Option.ofObj step.SeasonallyAdjusted ]

    /// Each observation less the trend and the season, or None where it is missing.
    let remainders (analysis: Analysis) : Mixture option list =
        [ for step: StepParts in analysis.Parts -> Option.ofObj step.Remainder ]

    /// This many whole paths, whose signals are in the series' own units.
    let drawPaths (seed: int) (count: int) (analysis: Analysis) : PosteriorPath list =
        List.ofSeq (analysis.DrawPaths(count, seed))

    let forecast (horizon: int) (analysis: Analysis) : seq<ForecastStep> = analysis.Forecast horizon
