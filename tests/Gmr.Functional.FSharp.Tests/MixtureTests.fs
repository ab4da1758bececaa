module Gmr.Functional.FSharp.Tests.MixtureTests

open System
open System.Threading
open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp

let three = Mixture.univariate [ 1.0, 0.0, 1.0; 1.0, 2.0, 1.0; 2.0, 9.0, 1.0 ]
let two = Mixture.univariate [ 2.0, 1.0, 2.0; 2.0, 9.0, 1.0 ]
let covariance = [ [ 4.0; 1.0 ]; [ 1.0; 9.0 ] ]
let plane = Mixture.multivariate [ 1.0, [ 1.0; 2.0 ], covariance ]

[<Fact>]
let ``vectors and matrices convert both ways`` () =
    Vec.ofSeq [| 1.0; 2.0 |] |> List.ofSeq |> equals [ 1.0; 2.0 ]
    Vec.ofOptions [ Some 1.0; None ] |> Vec.toOptions |> equals [ Some 1.0; None ]
    Mat.ofRows [ [ 1.0; 2.0 ] ] |> Mat.toRows |> equals [ [ 1.0; 2.0 ] ]
    Mat.diagonal [ 1.0; 2.0 ] |> Mat.toRows |> equals [ [ 1.0; 0.0 ]; [ 0.0; 2.0 ] ]

[<Fact>]
let ``every way to make a mixture agrees`` () =
    Gaussian.create [ 1.0; 2.0 ] covariance |> Gaussian.toMixture |> equals plane

    Mixture.create [ Gaussian.univariate 3.0 4.0 |> Component.create 1.0 ]
    |> equals (Mixture.normal 3.0 4.0)

    three |> Mixture.components |> Mixture.tryCreate |> equals (Ok three)
    Component.merge three[0] three[1] |> equals two[0]

[<Fact>]
let ``bad input is an Error that prints its place and cause`` () =
    Gaussian.tryCreate [ 0.0 ] [ [ -1.0 ] ] |> failsAt "Gaussian"
    Mixture.tryMultivariate [ 1.0, [ 0.0 ], covariance ] |> failsAt "component 1"
    three |> Mixture.tryReduce Criterion.bound 0 |> failsAt "order"
    Attempt.run (fun () -> Mixture.quantile 2.0 three) |> failsAt "probability"
    Assert.Contains("component 2: the weight is -1", $"%A{Mixture.tryUnivariate [ 1.0, 0.0, 1.0; -1.0, 0.0, 1.0 ]}")

[<Fact>]
let ``a mixture answers as a distribution`` () =
    let normal = Mixture.normal 1.0 4.0

    (Mixture.mean plane, Mixture.covariance plane)
    |> equals ([ 1.0; 2.0 ], covariance)

    normal |> Mixture.density [ 1.0 ] |> near 1e-15 (1.0 / sqrt (8.0 * Math.PI))

    normal
    |> Mixture.logDensity [ 3.0 ]
    |> near 1e-15 (-0.5 - log (8.0 * Math.PI) / 2.0)

    normal |> Mixture.cdf 3.0 |> near 1e-9 0.841344746
    normal |> Mixture.quantile 0.841344746 |> near 1e-8 3.0
    normal |> Mixture.quantiles [ 0.5 ] |> equals [ 1.0 ]
    normal |> Mixture.sample 7 4000 |> Seq.averageBy Array.head |> near 0.1 1.0

[<Fact>]
let ``a mixture is mapped, normalised and pruned`` () =
    plane |> Mixture.marginal [ 1 ] |> equals (Mixture.normal 2.0 9.0)

    plane
    |> Mixture.affine [ [ 1.0; 1.0 ] ] [ 10.0 ]
    |> equals (Mixture.normal 13.0 15.0)

    (Mixture.normalize three).Weights |> List.ofSeq |> equals [ 0.25; 0.25; 0.5 ]
    three |> Mixture.prune 0.3 |> equals (Mixture.univariate [ 4.0, 9.0, 1.0 ])

[<Fact>]
let ``built-in criteria are functions that keep their vector form`` () =
    let all =
        [ Criterion.bound
          Criterion.pearson
          Criterion.pearsonUnweighted
          Criterion.runnalls
          Criterion.kitagawa
          Criterion.salmond
          Criterion.isd
          Criterion.kl
          Criterion.west
          Criterion.wasserstein ]

    all |> List.choose Criterion.nameOf |> equals Criterion.names

    all
    |> List.iter (fun criterion -> three |> Mixture.reduce criterion 2 |> equals two)

    Criterion.runnalls (MergeCandidate.Of(three, 0, 1)) |> near 1e-15 (log 2.0)
    Criterion.tryNamed "kl" |> Result.map Criterion.nameOf |> equals (Ok(Some "kl"))
    Assert.Same(Criteria.Pearson, Criterion.ofDelegate Criteria.Pearson |> Criterion.toDelegate)

[<Fact>]
let ``a plain function is a criterion, and criteria compose`` () =
    let farthest = Criterion.ofPair (fun a b -> -abs(a.Mean[0] - b.Mean[0]))
    let outerPair = [ [ 0; 2 ]; [ 1 ] ]
    Criterion.nameOf farthest |> equals None
    three |> Mixture.clusters farthest 2 |> equals outerPair

    three
    |> Mixture.clusters (Criterion.bound |> Criterion.min farthest) 2
    |> equals outerPair

    three
    |> Mixture.clusters ((fun _ -> infinity) |> Criterion.orElse farthest) 2
    |> equals outerPair

    three
    |> Mixture.clusters (Criterion.salmond |> Criterion.weighted (fun _ -> -1.0)) 2
    |> equals outerPair

[<Fact>]
let ``a reduction stops at a cost and shows its steps`` () =
    three |> Mixture.reduceWithin Criterion.runnalls 1.0 |> equals two

    three
    |> Mixture.mergeSteps Criterion.bound
    |> Seq.map _.Order
    |> List.ofSeq
    |> equals [ 2; 1 ]

[<Fact>]
let ``divergences and the optimum`` () =
    Mixture.kl (Mixture.normal 0.0 1.0) (Mixture.normal 0.0 4.0)
    |> near 1e-9 (log 2.0 - 0.375)

    Mixture.isd (Mixture.normal 0.0 1.0) (Mixture.normal 100.0 1.0)
    |> near 1e-12 (1.0 / sqrt Math.PI)

    Assert.InRange(three |> Mixture.optimize 2 |> Mixture.kl three, 0.0, Mixture.kl three two)

[<Fact>]
let ``run options reach the call`` () =
    let seen = ResizeArray()
    let run = Run.defaults |> Run.progress seen.Add |> Run.threads 2
    three |> Mixture.reduceWith run Criterion.bound 2 |> equals two
    (run.Threads, Seq.last seen) |> equals (2, 1.0)
    let cancelled = run |> Run.cancellation (CancellationToken true)

    Assert.ThrowsAny<OperationCanceledException>(fun () -> three |> Mixture.optimizeWith cancelled 2 |> ignore)
    |> ignore
