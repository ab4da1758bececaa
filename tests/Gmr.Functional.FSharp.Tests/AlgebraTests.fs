module Gmr.Functional.FSharp.Tests.AlgebraTests

open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp
open Gmr.Functional.FSharp.Patterns

let three = Mixture.univariate [ 1.0, 0.0, 1.0; 1.0, 2.0, 1.0; 2.0, 9.0, 1.0 ]
let two = Mixture.univariate [ 2.0, 1.0, 2.0; 2.0, 9.0, 1.0 ]
let unit = Mixture.normal 0.0 1.0

[<Fact>]
let ``reduction is a fold of the merge`` () =
    three
    |> Mixture.mergeSteps Criterion.bound
    |> Seq.take 1
    |> Seq.fold Mixture.merge three
    |> equals two

    three |> Mixture.mergePair 1 0 |> equals two

[<Fact>]
let ``the other reducers`` () =
    Mixture.univariate [ 1.0, -1.0, 4.0; 1.0, 12.0, 4.0 ]
    |> Mixture.refine three
    |> equals two

    three
    |> Mixture.pruneAndMerge 0.5 1.0 1
    |> equals (Mixture.univariate [ 2.0, 9.0, 1.0 ])

    Criterion.tryFind "west" |> Option.bind Criterion.nameOf |> equals (Some "west")
    Criterion.tryFind "east" |> Option.isNone |> equals true

[<Fact>]
let ``an intensity may be empty`` () =
    three |> Mixture.pruneBelow 3.0 |> equals (Mixture.empty 1)
    three |> Mixture.scale 0.0 |> equals (Mixture.intensity 1 [])

[<Fact>]
let ``the algebra takes its subject last`` () =
    let product, logConstant =
        Mixture.normal 0.0 2.0 |> Mixture.product (Mixture.normal 4.0 2.0)

    product |> equals (Mixture.normal 2.0 1.0)
    logConstant |> near 1e-14 (-2.0 - log (8.0 * System.Math.PI) / 2.0)

    let pair = unit |> Mixture.joint (Mixture.normal 5.0 2.0)
    pair |> Mixture.mean |> equals [ 0.0; 5.0 ]
    pair |> Mixture.condition [ 0 ] [ 1.0 ] |> equals (Mixture.normal 5.0 2.0)
    pair |> Mixture.modes |> equals [ [ 0.0; 5.0 ] ]

    unit
    |> Mixture.convolve (Mixture.normal 5.0 2.0)
    |> equals (Mixture.normal 5.0 3.0)

    unit
    |> Mixture.entropy
    |> near 1e-14 (log (2.0 * System.Math.PI * System.Math.E) / 2.0)

    Mixture.cauchySchwarz unit (Mixture.normal 2.0 1.0) |> near 1e-14 1.0
    Mixture.wasserstein unit (Mixture.normal 4.0 16.0) |> equals 5.0

[<Fact>]
let ``vectors and matrices have arithmetic`` () =
    Mat.diagonal [ 2.0; 3.0 ]
    * (Vec.ofSeq [ 1.0; 2.0 ] - 0.5 * Vec.ofSeq [ 0.0; 2.0 ])
    |> List.ofSeq
    |> equals [ 2.0; 3.0 ]

[<Fact>]
let ``every fault is gathered`` () =
    let places (outcome: Result<'T, GmrError list>) =
        match outcome with
        | Ok _ -> []
        | Error faults -> faults |> List.map _.Place

    Mixture.validateUnivariate [ -1.0, 0.0, 1.0; 1.0, 0.0, -1.0 ]
    |> places
    |> equals [ "component 1"; "component 2" ]

    Mixture.validateMultivariate [ 1.0, [ 0.0 ], [ [ 1.0 ] ] ] |> equals (Ok unit)

    Model.parts (Stepwise.number nan) (Stepwise.number 1.0) three unit unit
    |> Model.validate
    |> places
    |> equals [ "systemNoise"; "F" ]

[<Fact>]
let ``components and events can be matched`` () =
    let describe part =
        match part with
        | PointMass(weight, place) -> weight :: place
        | Univariate(weight, mean, variance) -> [ weight; mean; variance ]
        | Multivariate(weight, mean, covariance) -> weight :: mean @ List.concat covariance

    [ Mixture.normal 3.0 0.0; unit; Mixture.joint unit unit ]
    |> List.map (fun mixture -> describe mixture[0])
    |> equals [ [ 1.0; 3.0 ]; [ 1.0; 0.0; 1.0 ]; [ 1.0; 0.0; 0.0; 1.0; 0.0; 0.0; 1.0 ] ]

    let rare = Mixture.univariate [ 0.98, 0.0, 0.01; 0.02, 0.0, 100.0 ]

    [ 0.0; 0.0; 9.0; 0.0; 0.0; 6.0; 6.0; 6.0 ]
    |> Smoother.smooth (Model.randomWalk rare rare unit)
    |> Smoother.events
    |> List.map (function
        | Shift(index, [ size ]) -> $"shift {index} {round size}"
        | Outlier(index, [ size ]) -> $"outlier {index} {round size}"
        | _ -> "other")
    |> equals [ "outlier 2 9"; "shift 5 6" ]
