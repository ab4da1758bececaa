module Gmr.Functional.FSharp.Tests.TrackingTests

open Gmr.Functional
open Gmr.Functional.FSharp
open Gmr.Functional.Plots
open Xunit

let private gaussian (mean: float) (variance: float) =
    Mixture.Normal(Vec.ofSeq [ mean ], Mat.diagonal [ variance ])

let private plane (mean: float list) (variances: float list) =
    Mixture.Normal(Vec.ofSeq mean, Mat.diagonal variances)

let private walk =
    Model.randomWalk (gaussian 0.0 1.0) (gaussian 0.0 1.0) (gaussian 0.0 2.0)

let private means (steps: seq<#IStateEstimate>) =
    [ for step in steps -> round (step.Mean[0] * 1e6) / 1e6 ]

let private few = FilterOptions(MaxComponents = 1)

[<Fact>]
let ``a family gives a known level the probability of its count`` () =
    let certain = gaussian 0.0 0.0

    let model =
        Model.randomWalk certain certain (gaussian (log 2.0) 0.0)
        |> Model.withFamily Family.Poisson

    let step = Filter.scan model [ 3.0 ] |> Seq.exactlyOne
    Assert.Equal(log (8.0 / 6.0) - 2.0, step.LogLikelihoodTerm, 10)

[<Fact>]
let ``functions that are linear filter as their matrices do`` () =
    let expected = Filter.scan walk [ 1.0; 3.0 ] |> means

    let forms =
        [ StateFunction.scalar id
          StateFunction.scalarAt (fun at x -> x * at.Interval)
          StateFunction.vector 1 id
          StateFunction.vectorAt 1 [] (fun _ x -> [ x[0] ])
          StateFunction.linear (Stepwise.number 1.0) ]

    for form in forms do
        let model =
            Nonlinear.model form form None walk.SystemNoise walk.ObservationNoise walk.Initial

        Filter.scan model [ 1.0; 3.0 ] |> means |> equals expected

[<Fact>]
let ``the built-in parts compute what they say`` () =
    let both =
        StateFunction.group
            [ StateFunction.rangeBearing (0, 1) (1.0, 0.0)
              StateFunction.bearing (1, 0) (0.0, 0.0) ]

    StateFunction.apply both [ 4.0; 4.0 ]
    |> List.ofSeq
    |> equals [ 5.0; atan2 4.0 3.0; atan 1.0 ]

    StateFunction.apply (StateFunction.coordinatedTurn 2.0) [ 0.0; 1.0; 0.0; 3.0; 0.0 ]
    |> List.ofSeq
    |> equals [ 2.0; 1.0; 6.0; 3.0; 0.0 ]

[<Fact>]
let ``a changed copy keeps its functions, its gain and its regimes' own parts`` () =
    let bent =
        walk
        |> Nonlinear.withMotion (StateFunction.scalar sin)
        |> Nonlinear.withSensor (StateFunction.scalar exp) (gaussian 0.0 4.0)
        |> Model.withObservationNoiseGain (Stepwise.number 2.0)

    let change =
        Model.change (fun parts ->
            { parts with
                Initial = gaussian 1.0 1.0 })

    let switching =
        Regimes.model [ 1.0; 0.0 ] [ [ 0.5; 0.5 ]; [ 0.5; 0.5 ] ] [ bent; walk ]

    (change switching |> _.Regimes |> nonNull).Models
    |> List.ofSeq
    |> equals [ bent.With(initial = gaussian 1.0 1.0); change walk ]

[<Fact>]
let ``transitions are fitted`` () =
    let level mean =
        walk.With(transition = Stepwise.number 0.0, systemNoise = gaussian mean 0.1)

    let model =
        Regimes.model [ 0.5; 0.5 ] [ [ 0.5; 0.5 ]; [ 0.5; 0.5 ] ] [ level 0.0; level 20.0 ]

    let series = List.replicate 5 [ 0.0; 0.0; 0.0; 0.0; 20.0; 20.0 ] |> List.concat

    for fit in
        [ Regimes.fit model series
          Regimes.fitWith few model (List.map List.singleton series) ] do
        Assert.Equal(0.25, (nonNull fit.Model.Regimes).Transitions[0, 1], 0.01)

[<Fact>]
let ``shifts are made to last`` () =
    let jumpy =
        walk.With(systemNoise = 0.75 * gaussian 0.0 1.0 + 0.25 * gaussian 0.0 9.0)

    (nonNull (Regimes.lasting 4.0 jumpy).Regimes).Transitions[1, 1] |> equals 0.75

[<Fact>]
let ``continuous time takes readings at any spacing`` () =
    let one = StateFunction.linear (Stepwise.number 1.0)

    let model =
        Continuous.model [ [ 0.0 ] ] one None walk.SystemNoise walk.ObservationNoise (gaussian 0.0 1.0)

    let readings = [ Continuous.reading 5.0 [ 2.0 ]; Continuous.reading 7.5 [ 5.0 ] ]
    let first = Continuous.step model (Filter.start model) readings[0]

    Continuous.scan model readings |> means |> equals [ 1.0; 4.0 ]

    Filter.scan (Continuous.withTimes [ 5.0; 7.5 ] model) [ 2.0; 5.0 ]
    |> means
    |> equals [ 1.0; 4.0 ]

    Continuous.resumeWith few model first.State readings.Tail
    |> means
    |> equals [ 4.0 ]

    means [ Continuous.stepWith few model first.State readings[1] ]
    |> equals [ 4.0 ]

    (Continuous.smooth model readings).Steps |> means |> equals [ 1.5; 4.0 ]
    Assert.Equal(10.5, (Continuous.forecastAt model [ 15.0 ] first.State |> Seq.head).State.Covariance[0, 0], 1e-12)

    Continuous.tryStep model first.State (Continuous.reading 4.0 [ 0.0 ])
    |> Result.isError
    |> equals true

    (Continuous.modelIn DateUnit.Second [ [ 0.0 ] ] one None walk.SystemNoise walk.ObservationNoise walk.Initial)
        .DateUnit
    |> equals DateUnit.Second

[<Fact>]
let ``a filter's steps are smoothed, lagged and drawn through`` () =
    let series = [ 1.0; 3.0; 2.0 ]
    let steps = Filter.scan walk series
    let smoothed = (Smoother.smooth walk series).Steps |> means

    (Steps.smooth steps).Steps |> means |> equals smoothed
    Steps.smoothWithLag 2 steps |> means |> equals smoothed
    Assert.Equal(smoothed[0], Steps.drawPaths 1 4000 steps |> Seq.averageBy (fun path -> path.States[0][0]), 0.05)

[<Fact>]
let ``clutter is gated and weighed`` () =
    let clutter = Clutter.create 0.9 0.01 |> Clutter.withGate 0.99
    let predicted = gaussian 0.0 3.0
    let detections = [ [ 2.0 ]; [ 30.0 ] ]
    let step = Clutter.pdaStepWith few clutter walk (Filter.start walk) None detections

    Assert.Equal(1.0, (Clutter.innovations walk predicted [ 2.0 ]).[0].SquaredDistance, 1e-12)
    (Clutter.inGate 0.99 walk predicted detections).Count |> equals 1
    step.DetectionProbabilities[1] |> equals 0.0
    Clutter.pdaScanWith few clutter walk [ detections ] |> Seq.head |> equals step
    Clutter.pdaScan clutter walk [ detections ] |> means |> equals (means [ step ])

    let options = PhdOptions predicted
    let intensity = Clutter.phdStep options clutter walk (Mixture.empty 1) detections
    Assert.Equal(1.025, intensity.TotalWeight, 0.001)

    Clutter.phdStepAt options clutter walk (StepTime(0L, 1.0, 1.0)) (Mixture.empty 1) detections
    |> equals intensity

[<Fact>]
let ``a track and lagged estimates are drawn`` () =
    let model =
        Nonlinear.model
            (StateFunction.linear (Stepwise.rows [ [ 1.0; 0.0 ]; [ 0.0; 1.0 ] ]))
            (StateFunction.rangeBearing (0, 1) (0.0, 0.0))
            None
            (plane [ 5.0; 0.0 ] [ 1.0; 1.0 ])
            (plane [ 0.0; 0.0 ] [ 1.0; 1e-4 ])
            (plane [ 0.0; 100.0 ] [ 4.0; 4.0 ])

    let steps =
        Model.simulate 1 10 model |> Seq.map _.Observation |> Filter.scanWith few model

    Assert.Contains("95% ellipses", (Plot.track (TrackPlotOptions()) steps).Svg)
    Assert.Contains("median", (Plot.estimates (SeriesPlotOptions()) (Steps.smoothWithLag 2 steps)).Svg)
