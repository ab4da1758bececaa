module Gmr.Functional.FSharp.Tests.SampleTests

open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp

let rows =
    Mixture.univariate [ 1.0, 0.0, 1.0; 1.0, 12.0, 1.0 ]
    |> Mixture.sample 1 200
    |> List.ofSeq

[<Fact>]
let ``samples become a mixture`` () =
    let samples = Samples.ofRows rows
    (Samples.fit 1 samples).Count |> equals 1

    Samples.fitBest samples
    |> Mixture.modes
    |> List.map (List.head >> round)
    |> List.sort
    |> equals [ 0.0; 12.0 ]

    samples
    |> Samples.fitWith Run.defaults (Some 2)
    |> equals (Mixture.FromSamples(List.map Array.head rows, 2))

    samples
    |> Samples.kernelEstimate
    |> equals (Mixture.KernelEstimate(List.map Array.head rows))

    let figure =
        Plot.samples PlotOptions.defaults (Samples.pointMasses samples) (Samples.fit 2 samples)

    Assert.Contains("samples (200)", figure.Svg)

[<Fact>]
let ``weights and a kernel may be given`` () =
    [ 1.0; 5.0 ]
    |> Samples.ofValues
    |> Samples.weighted [ 3.0; 1.0 ]
    |> Samples.kernelEstimateOf [ [ 2.0 ] ]
    |> equals (Mixture.univariate [ 0.75, 1.0, 2.0; 0.25, 5.0, 2.0 ])

[<Fact>]
let ``stand-ins take the order first`` () =
    StandIn.studentT 4 1.0 2.0 |> equals (StandIn.cauchy 4 2.0)
    (StandIn.cauchy 8 2.0).Mixture |> Mixture.cdf 2.0 |> near 0.01 0.75
    (StandIn.laplace 5 3.0).Mixture.Covariance[0, 0] |> near 1e-3 18.0

    (StandIn.ofDensity 1 0.0 6.0 (fun _ -> 1.0)).Mixture.Covariance[0, 0]
    |> near 1e-9 3.0
