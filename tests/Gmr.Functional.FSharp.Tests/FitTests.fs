module Gmr.Functional.FSharp.Tests.FitTests

open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp
open FilterTests

let jump =
    [ for step in 0..39 ->
          if step = 3 then
              nan
          else
              sin (2.3 * float step) + (if step >= 20 then 9.0 else 0.0) ]

let jumpRows = jump |> List.map List.singleton
let robust = Structure.level |> Structure.withShifts |> Structure.withOutliers

[<Fact>]
let ``structures are those of C#`` () =
    robust |> equals (Structure.Level().WithShifts().WithOutliers())

    Structure.levelWithSlope + Structure.seasonal 4 + Structure.autoregressive 2
    |> equals (Structure.LevelWithSlope() + Structure.Seasonal 4 + Structure.Autoregressive 2)

    Structure.levelWithSlopeOf None (Some 2.0)
    + Structure.seasonalOf 3.0 4
    + Structure.autoregressiveOf (Some 5.0) [ 0.5 ]
    |> string
    |> equals
        "Structure [level variance ?, slope variance 2, season 4 variance 3, autoregression variance 5, autoregression coefficient 1 0.5, noise variance ?]"

    Structure.constantVelocity 2 3.0 |> equals (Structure.ConstantVelocity(2, 3.0))

    Structure.constantVelocityOf 0.5 2 3.0
    |> equals (Structure.ConstantVelocity(2, 3.0, 0.5))

[<Fact>]
let ``a structure with all its numbers is a model`` () =
    Structure.levelOf 0.01
    |> Structure.withShiftsOf 0.25 9.0
    |> Structure.withNoise 1.0
    |> Structure.withOutliersOf 0.125 50.0
    |> Structure.toModel standard
    |> equals (
        Model.randomWalk
            (Mixture.univariate [ 0.75, 0.0, 0.01; 0.25, 0.0, 9.0 ])
            (Mixture.univariate [ 0.875, 0.0, 1.0; 0.125, 0.0, 50.0 ])
            standard
    )

[<Fact>]
let ``an analysis finds the shift and takes the series apart`` () =
    let analysis = jump |> Analysis.run robust

    Analysis.events analysis
    |> List.map (fun found -> found.Kind, found.Index)
    |> equals [ EventKind.Shift, 20 ]

    (Smoother.events analysis.Smoothed).Head.Size
    |> equals (Analysis.events analysis).Head.Size

    let trend = (Analysis.parts analysis |> Seq.last).Trend.Mean[0]
    near 0.3 9.0 trend
    near 1e-9 trend (Analysis.forecast 2 analysis |> Seq.last).Observation.Mean[0]

    let means parts =
        parts |> List.map (Option.map (Mixture.mean >> List.head))

    Analysis.seasonallyAdjusted analysis
    |> means
    |> equals (Vec.ofSeq jump |> Vec.toOptions)

    near 1e-9 (jump[39] - trend) (Analysis.remainders analysis |> means |> List.last).Value
    jump |> Fit.structure robust |> equals analysis.Fit

    (jumpRows |> Analysis.runWith small robust).Fit
    |> equals (jumpRows |> Fit.structureWith small robust)

    [] |> Analysis.tryRun robust |> failsAt "the series"
    [] |> Fit.tryStructure robust |> failsAt "the series"

[<Fact>]
let ``a function from parameters to a model is fitted`` () =
    let still = Mixture.normal 0.0 0.0

    let build (values: float[]) =
        Model.randomWalk still (Mixture.normal values[0] values[1]) still

    let fit =
        [ 1.0; 2.0; 6.0 ]
        |> Fit.model build [ FitParameter.free 1.0 "mean" 0.0; FitParameter.positive "variance" 1.0 ]

    Fit.parameters fit
    |> List.map (fun (name, value) -> name, round (10.0 * value))
    |> equals [ "mean", 30.0; "variance", 47.0 ]

    let bounded =
        [ [ 1.0 ]; [ 2.0 ]; [ 6.0 ] ]
        |> Fit.modelWith
            small
            build
            [ FitParameter.between 0.0 2.0 "mean" 1.0
              FitParameter.positive "variance" 1.0 ]

    near 1e-2 2.0 bounded["mean"]

[<Fact>]
let ``a model forecasts and simulates`` () =
    (Filter.start kalman |> Filter.forecast kalman 3 |> Seq.last).Observation
    |> equals (Mixture.normal 0.0 6.0)

    (Filter.start shifting |> Filter.forecastWith small shifting 3 |> Seq.last).State.Count
    |> equals 2

    let step = Filter.step kalman (Filter.start kalman) 1.0
    Filter.signal step |> equals step.Filtered

    kalman
    |> Model.simulate 5 3
    |> List.ofSeq
    |> equals (kalman.Simulate(3L, 5) |> List.ofSeq)
