module Gmr.Functional.FSharp.Tests.StreamTests

open System.Linq
open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp

let unit = Mixture.normal 0.0 1.0

let model =
    Model.randomWalk (Mixture.univariate [ 0.9, 0.0, 0.01; 0.1, 0.0, 9.0 ]) unit unit

let series = [ 0.3; -0.2; 0.4; 0.1; 4.2; 3.8; 4.4; 3.9 ]
let rows = List.map List.singleton series
let few = FilterOptions.defaults |> FilterOptions.maxComponents 2

let indices (steps: seq<Result<FilterStep, GmrError>>) =
    [ for step in steps -> step |> Result.map _.Index |> Result.mapError _.Place ]

[<Fact>]
let ``a lazy scan has its failures as values`` () =
    let spoilt = [ 0.0; infinity; 1.0 ]

    spoilt
    |> Filter.scan model
    |> Attempt.each
    |> indices
    |> equals [ Ok 0L; Error "step 2" ]

    spoilt |> Filter.scan model |> Attempt.all |> failsAt "step 2"

    spoilt
    |> Filter.tryScanEach model
    |> indices
    |> equals [ Ok 0L; Error "step 2"; Ok 2L ]

    [ [ 0.0; 1.0 ]; [ 1.0 ] ]
    |> Filter.tryScanEachWith few model
    |> indices
    |> equals [ Error "step 1"; Ok 1L ]

    [ None; Some 1 ] |> Attempt.each |> List.ofSeq |> equals [ Ok None; Ok(Some 1) ]

[<Fact>]
let ``options apply to a series of plain numbers`` () =
    let expected = rows |> Filter.scanWith few model |> List.ofSeq
    series |> Filter.scanScalarWith few model |> List.ofSeq |> equals expected

    series.Tail
    |> Filter.resumeScalarWith few model expected.Head.State
    |> List.ofSeq
    |> equals expected.Tail

    series
    |> Filter.logLikelihoodScalarWith few model
    |> equals (List.last expected).State.LogLikelihood

    series
    |> Smoother.smoothScalarWith few model
    |> equals (Smoother.smoothWith few model rows)

    let fit = series |> Fit.structureScalarWith few Structure.level
    fit.Model |> equals (Fit.structureWith few Structure.level rows).Model

    (series |> Analysis.runScalarWith few Structure.level).Fit.Model
    |> equals fit.Model

    let build (values: float[]) =
        model
        |> Model.change (fun parts ->
            { parts with
                ObservationNoise = Mixture.normal 0.0 values[0] })

    let own =
        series |> Fit.modelScalarWith few build [ FitParameter.positive "noise" 1.0 ]

    own
    |> Fit.tryParameter "noise"
    |> equals (Some own.Model.ObservationNoise.Covariance[0, 0])

    own |> Fit.tryParameter "level" |> equals None

[<Fact>]
let ``readings may arrive in their own time`` () =
    task {
        let! steps = (series.ToAsyncEnumerable() |> Filter.scanAsync model).ToArrayAsync()
        steps |> equals (series |> Filter.scan model |> Array.ofSeq)
        let! reduced = (rows.ToAsyncEnumerable() |> Filter.scanAsyncWith few model).ToArrayAsync()
        reduced |> equals (series |> Filter.scanScalarWith few model |> Array.ofSeq)
    }

[<Fact>]
let ``a state can be made from a mixture`` () =
    let step = Filter.step model (unit |> Filter.stateOf 5L) 0.3

    (step.Index, step.Filtered)
    |> equals (5L, (Filter.step model (Filter.start model) 0.3).Filtered)
