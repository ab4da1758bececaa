namespace Gmr.Functional.FSharp

open System.Collections.Generic
open Gmr.Functional

/// The Gaussian-sum filter. `nan` marks a missing value. The `With` forms take options, and observations of any length.
[<RequireQualifiedAccess>]
module Filter =
    /// The state before any observation.
    let start (model: StateSpaceModel) : FilterState = model.Start()

    /// A state whose distribution is this mixture, normalised, after this many steps.
    let stateOf (stepCount: int64) (mixture: Mixture) : FilterState = FilterState.From(mixture, stepCount)

    let stepWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (state: FilterState)
        (observation: seq<float>)
        : FilterStep =
        model.Step(state, Vec.ofSeq observation, options)

    /// Takes in one observation; the step's `State` is the next state.
    let step (model: StateSpaceModel) (state: FilterState) (observation: float) : FilterStep =
        stepWith FilterOptions.defaults model state [ observation ]

    let tryStep (model: StateSpaceModel) (state: FilterState) (observation: float) : Result<FilterStep, GmrError> =
        Attempt.run (fun () -> step model state observation)

    /// The first half of a step, on any mixture. The total weight is kept.
    let predict (model: StateSpaceModel) (state: Mixture) : Mixture = model.Predict state

    /// The second half: the posterior, and the logarithm of the observation's density times the total weight.
    let update (model: StateSpaceModel) (observation: seq<float>) (predicted: Mixture) : Mixture * float =
        let struct (posterior: Mixture, logLikelihood: float) =
            model.Update(predicted, Vec.ofSeq observation)

        posterior, logLikelihood

    /// Goes on from a saved state.
    let resumeWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (state: FilterState)
        (series: seq<#seq<float>>)
        : seq<FilterStep> =
        model.Filter(Seq.map Vec.ofSeq series, options, state)

    let scanWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<#seq<float>>) : seq<FilterStep> =
        resumeWith options model (start model) series

    /// A lazy step for each observation, in constant memory.
    let scan (model: StateSpaceModel) (series: seq<float>) : seq<FilterStep> = model.Filter series

    let scanScalarWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<float>) : seq<FilterStep> =
        model.Filter(series, options)

    let resumeScalarWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (state: FilterState)
        (series: seq<float>)
        : seq<FilterStep> =
        model.Filter(series, options, state)

    /// A step for each observation as it arrives.
    let scanAsync (model: StateSpaceModel) (series: IAsyncEnumerable<float>) : IAsyncEnumerable<FilterStep> =
        model.FilterAsync series

    let scanAsyncWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (series: IAsyncEnumerable<'Row> when 'Row :> seq<float>)
        : IAsyncEnumerable<FilterStep> =
        model.FilterAsync(System.Linq.AsyncEnumerable.Select(series, fun (row: 'Row) -> Vec.ofSeq row), options)

    let tryScanEachWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (series: seq<#seq<float>>)
        : seq<Result<FilterStep, GmrError>> =
        model.TryFilterEach(Seq.map Vec.ofSeq series, options) |> Seq.map Outcome.ofFin

    /// A lazy step or error for each observation. A refused one counts as missing, and the scan goes on.
    let tryScanEach (model: StateSpaceModel) (series: seq<float>) : seq<Result<FilterStep, GmrError>> =
        model.TryFilterEach series |> Seq.map Outcome.ofFin

    /// Every step of a finite series, or the first error.
    let tryScan (model: StateSpaceModel) (series: seq<float>) : Result<FilterStep list, GmrError> =
        Attempt.run (fun () -> scan model series |> List.ofSeq)

    let logLikelihoodWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<#seq<float>>) : float =
        model.LogLikelihood(series |> Seq.map Vec.ofSeq |> Array.ofSeq, options)

    let logLikelihoodScalarWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<float>) : float =
        model.LogLikelihood(series, options)

    let logLikelihood (model: StateSpaceModel) (series: seq<float>) : float = model.LogLikelihood series

    let forecastWith
        (options: FilterOptions)
        (model: StateSpaceModel)
        (horizon: int)
        (state: FilterState)
        : seq<ForecastStep> =
        model.Forecast(state, horizon, options)

    /// The steps after a state, lazily.
    let forecast (model: StateSpaceModel) (horizon: int) (state: FilterState) : seq<ForecastStep> =
        model.Forecast(state, horizon)

    /// The distribution of a filtered or smoothed step's observation without its noise.
    let signal (step: IStateEstimate) : Mixture = step.Signal

/// The posterior of a whole series. `nan` marks a missing value.
[<RequireQualifiedAccess>]
module Smoother =
    /// With options, and observations of any length.
    let smoothWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<#seq<float>>) : SmoothedSeries =
        model.Smooth(series |> Seq.map Vec.ofSeq |> Array.ofSeq, options)

    let smoothScalarWith (options: FilterOptions) (model: StateSpaceModel) (series: seq<float>) : SmoothedSeries =
        model.Smooth(series, options)

    /// The state at every step, given the whole series.
    let smooth (model: StateSpaceModel) (series: seq<float>) : SmoothedSeries = model.Smooth series

    let trySmooth (model: StateSpaceModel) (series: seq<float>) : Result<SmoothedSeries, GmrError> =
        Attempt.run (fun () -> smooth model series)

    /// The state after a whole series, to forecast or filter on from.
    let stateAfter (options: FilterOptions) (model: StateSpaceModel) (series: seq<#seq<float>>) : FilterState =
        model.StateAfter(series |> Seq.map Vec.ofSeq |> Array.ofSeq, options)

    /// The method that a model gets.
    let methodFor (options: FilterOptions) (model: StateSpaceModel) : SmoothingMethod = model.Smoother options

    /// This many whole paths from the posterior that gave the steps.
    let drawPaths (seed: int) (count: int) (smoothed: SmoothedSeries) : IReadOnlyList<PosteriorPath> =
        PathDrawing.DrawPaths(smoothed, count, seed)

    /// The backward scan over consecutive filter steps, last step first.
    let backward (forward: seq<FilterStep>) : seq<BackwardStep> =
        Smoothing.Backward(Array.ofSeq forward :> IReadOnlyList<FilterStep>)

    /// The product of the two scans at one step.
    let combine (forward: FilterStep) (backward: BackwardStep) : SmoothedStep = Smoothing.Combine(forward, backward)

    /// The shifts and outliers that are more likely than not, in order of time.
    let events (smoothed: SmoothedSeries) : SeriesEvent list = Events.Find smoothed |> List.ofSeq
