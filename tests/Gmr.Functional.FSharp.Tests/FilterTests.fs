module Gmr.Functional.FSharp.Tests.FilterTests

open System
open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp

let standard = Mixture.normal 0.0 1.0
let kalman = Model.randomWalk standard (Mixture.normal 0.0 2.0) standard

let shifting =
    Model.randomWalk (Mixture.univariate [ 0.9, 0.0, 0.01; 0.1, 0.0, 9.0 ]) standard standard

let series = [ 0.1; -0.3; 5.2; nan; 4.9 ]
let rows = series |> List.map List.singleton

let small =
    FilterOptions.defaults
    |> FilterOptions.maxComponents 2
    |> FilterOptions.criterion Criterion.runnalls
    |> FilterOptions.run (Run.defaults |> Run.threads 2)

[<Fact>]
let ``a model is made of its parts`` () =
    let parts =
        Model.parts
            (Stepwise.rows [ [ 1.0; 1.0 ]; [ 0.0; 1.0 ] ])
            (Stepwise.rows [ [ 1.0; 0.0 ] ])
            standard
            standard
            (Mixture.multivariate [ 1.0, [ 0.0; 3.0 ], [ [ 1.0; 0.0 ]; [ 0.0; 1.0 ] ] ])

    Model.tryCreate parts |> failsAt "systemNoise"

    let model =
        Model.create
            { parts with
                NoiseGain = Some(Stepwise.column [ 0.5; 1.0 ])
                StateOffset = Some(Stepwise.column [ 10.0; 0.0 ])
                ObservationOffset = Some(Stepwise.perStep [ Stepwise.number 1.0; Stepwise.number 2.0 ]) }

    [ 14.0; 28.0 ]
    |> Filter.scan model
    |> Seq.map _.Mean[0]
    |> List.ofSeq
    |> equals [ 13.0; 26.0 ]

[<Fact>]
let ``one step is Kalman's`` () =
    (Filter.step kalman (Filter.start kalman) 4.0).Filtered
    |> equals (Mixture.normal 2.0 1.0)

    [ 4.0 ]
    |> Filter.logLikelihood kalman
    |> near 1e-14 (-2.0 - log (8.0 * Math.PI) / 2.0)

    Filter.tryStep kalman (Filter.start kalman) infinity |> failsAt "step 1"
    [ 1.0; infinity ] |> Filter.tryScan kalman |> failsAt "step 2"
    [ 1.0; infinity ] |> Smoother.trySmooth kalman |> failsAt "step 2"

[<Fact>]
let ``the filter is a scan of its step, under the options given`` () =
    let steps = rows |> Filter.scanWith small shifting |> List.ofSeq

    let states =
        rows
        |> List.scan (fun state row -> (Filter.stepWith small shifting state row).State) (Filter.start shifting)

    steps |> List.map _.State |> equals states.Tail

    rows[2..]
    |> Filter.resumeWith small shifting states[2]
    |> List.ofSeq
    |> equals steps[2..]

    rows
    |> Filter.logLikelihoodWith small shifting
    |> equals states[5].LogLikelihood

    (states[5].Mixture.Count, Criteria.NameOf small.Criterion, small.Run.Threads)
    |> equals (2, "runnalls", 2)

[<Fact>]
let ``the smoother is a zip of two scans`` () =
    let forward = series |> Filter.scan shifting |> List.ofSeq

    let zipped =
        Seq.map2 Smoother.combine forward (Smoother.backward forward |> Seq.rev)
        |> List.ofSeq

    (Smoother.smooth shifting series).Steps |> List.ofSeq |> equals zipped

    (Smoother.smoothWith small shifting rows).Steps[2].SystemNoiseProbabilities[1]
    |> near 0.05 1.0

[<Fact>]
let ``a step has two halves`` () =
    let predicted =
        0.5 * standard + standard |> Mixture.scale 2.0 |> Filter.predict kalman

    predicted |> equals (Mixture.univariate [ 1.0, 0.0, 2.0; 2.0, 0.0, 2.0 ])
    let posterior, logLikelihood = predicted |> Filter.update kalman [ 2.0 ]
    near 1e-12 1.0 posterior.Mean[0]
    near 1e-12 (log 3.0 + (Mixture.normal 0.0 4.0 |> Mixture.logDensity [ 2.0 ])) logLikelihood

[<Fact>]
let ``the method is an option, and its posterior answers every call`` () =
    let options =
        small
        |> FilterOptions.smoother SmoothingMethod.Windows
        |> FilterOptions.maxComponents 8

    let smoothed = Smoother.smoothWith options shifting rows
    Assert.Equal(SmoothingMethod.Windows, smoothed.Method)
    Assert.Equal(SmoothingMethod.TwoFilter, Smoother.methodFor small shifting)
    Assert.Equal(smoothed.LogLikelihood, (Smoother.stateAfter options shifting rows).LogLikelihood)
    Assert.Equal<PosteriorPath>(PathDrawing.DrawPaths(smoothed, 3, 1), Smoother.drawPaths 1 3 smoothed)
    Assert.InRange(Filter.scanWith small shifting rows |> Steps.estimateError 1, 1e-9, 0.5)

[<Fact>]
let ``an analysis draws paths in the series' own units`` () =
    let analysis =
        Analysis.run (Structure.onLogScale Structure.level) [ 100.0; 104.0; 98.0; 101.0; 103.0; 97.0 ]

    Assert.InRange((Analysis.drawPaths 1 2 analysis).Head.Signals[3].[0], 80.0, 120.0)
