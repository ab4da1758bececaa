namespace Gmr.Functional.FSharp

open System
open Gmr.Functional

/// Samples with their weights, ready to be made into a mixture.
type Samples =
    private
        { Points: ImmutableVector[]
          Weights: float[] option }

/// Mixtures from samples: `values |> Samples.ofValues |> Samples.fit 3`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Samples =
    let ofRows (rows: seq<#seq<float>>) : Samples =
        { Points = rows |> Seq.map Vec.ofSeq |> Array.ofSeq
          Weights = None }

    /// In one dimension.
    let ofValues (values: seq<float>) : Samples =
        values |> Seq.map Seq.singleton |> ofRows

    /// Whole numbers are counts; any others are importance weights, whose scale is of no account.
    let weighted (weights: seq<float>) (samples: Samples) : Samples =
        { samples with
            Weights = Some(Array.ofSeq weights) }

    let private weightsOf (samples: Samples) : seq<float> =
        samples.Weights
        |> Option.defaultWith (fun () -> Array.create samples.Points.Length 1.0)
        |> Seq.ofArray

    /// With no order, the Schwarz criterion chooses one.
    let fitWith (run: RunOptions) (order: int option) (samples: Samples) : Mixture =
        Mixture.FromSamples(samples.Points, Option.toNullable order, weightsOf samples, run)

    /// The likeliest mixture of at most this many components, by EM from many starts.
    let fit (order: int) (samples: Samples) : Mixture =
        fitWith Run.defaults (Some order) samples

    /// As `fit`, with the order chosen by the Schwarz criterion.
    let fitBest (samples: Samples) : Mixture = fitWith Run.defaults None samples

    /// A kernel estimate by Silverman's rule.
    let kernelEstimate (samples: Samples) : Mixture =
        Mixture.KernelEstimate(samples.Points, weightsOf samples)

    /// A kernel estimate whose components have the covariance with these rows.
    let kernelEstimateOf (covariance: seq<#seq<float>>) (samples: Samples) : Mixture =
        Mixture.KernelEstimate(samples.Points, weightsOf samples, Mat.ofRows covariance)

    /// A component of no variance at each sample.
    let pointMasses (samples: Samples) : Mixture =
        Mixture.PointMasses(samples.Points, weightsOf samples)

/// Mixtures of `order` components that stand for other laws. Each has its `Mixture` and its `Error`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module StandIn =
    let studentT (order: int) (degreesOfFreedom: float) (scale: float) : StandIn =
        StandIn.StudentT(degreesOfFreedom, scale, order)

    let cauchy (order: int) (scale: float) : StandIn = StandIn.Cauchy(scale, order)

    let laplace (order: int) (scale: float) : StandIn = StandIn.Laplace(scale, order)

    /// Any density, which need not be normalised, taken as zero outside a range.
    let ofDensity (order: int) (low: float) (high: float) (density: float -> float) : StandIn =
        StandIn.Of(Func<float, float> density, low, high, order)
