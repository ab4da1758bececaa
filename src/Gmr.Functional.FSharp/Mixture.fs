namespace Gmr.Functional.FSharp

open System.Collections.Generic
open Gmr.Functional

/// Weighted sums of Gaussians, and their reduction. Coordinates and indices count from 0.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Mixture =
    let create (components: seq<Component>) : Mixture = Mixture.Create components

    let tryCreate (components: seq<Component>) : Result<Mixture, GmrError> =
        Attempt.run (fun () -> create components)

    /// From a weight, a mean and a variance for each component.
    let univariate (components: seq<float * float * float>) : Mixture =
        let (weights: float[], means: float[], variances: float[]) =
            components |> Array.ofSeq |> Array.unzip3

        Mixture.Univariate(weights, means, variances)

    let tryUnivariate (components: seq<float * float * float>) : Result<Mixture, GmrError> =
        Attempt.run (fun () -> univariate components)

    /// From a weight, a mean and the rows of a covariance for each component.
    let multivariate
        (components: seq<float * 'Mean * 'Rows> when 'Mean :> seq<float> and 'Rows :> seq<'Row> and 'Row :> seq<float>)
        : Mixture =
        let (weights: float[], means: 'Mean[], covariances: 'Rows[]) =
            components |> Array.ofSeq |> Array.unzip3

        Mixture.Multivariate(weights, Seq.map Vec.ofSeq means, Seq.map Mat.ofRows covariances)

    let tryMultivariate
        (components: seq<float * 'Mean * 'Rows> when 'Mean :> seq<float> and 'Rows :> seq<'Row> and 'Row :> seq<float>)
        : Result<Mixture, GmrError> =
        Attempt.run (fun () -> multivariate components)

    /// One Gaussian in one dimension.
    let normal (mean: float) (variance: float) : Mixture =
        Gaussian.univariate mean variance |> Gaussian.toMixture

    let components (mixture: Mixture) : Component list = List.ofSeq mixture.Components

    let mean (mixture: Mixture) : float list = List.ofSeq mixture.Mean

    let covariance (mixture: Mixture) : float list list = Mat.toRows mixture.Covariance

    /// It carries the total weight.
    let density (point: seq<float>) (mixture: Mixture) : float = mixture.Density(Vec.ofSeq point)

    let logDensity (point: seq<float>) (mixture: Mixture) : float = mixture.LogDensity(Vec.ofSeq point)

    /// Of the first coordinate; `marginal` chooses another.
    let cdf (value: float) (mixture: Mixture) : float = mixture.Cdf value

    /// Of the first coordinate; `marginal` chooses another.
    let quantile (probability: float) (mixture: Mixture) : float = mixture.Quantile probability

    /// Of the first coordinate; `marginal` chooses another.
    let quantiles (probabilities: seq<float>) (mixture: Mixture) : float list =
        mixture.Quantiles(Vec.ofSeq probabilities) |> List.ofSeq

    let marginal (coordinates: seq<int>) (mixture: Mixture) : Mixture =
        mixture.Marginal(System.ReadOnlySpan(Array.ofSeq coordinates))

    /// The distribution of matrix × x + offset.
    let affine (matrix: seq<#seq<float>>) (offset: seq<float>) (mixture: Mixture) : Mixture =
        mixture.Affine(Mat.ofRows matrix, Vec.ofSeq offset)

    /// The same seed gives the same draws.
    let sample (seed: int) (count: int) (mixture: Mixture) : seq<float[]> =
        mixture.Sample(count, seed) |> Seq.map _.ToArray()

    /// Multiplies every weight. `+` joins the components of two mixtures.
    let scale (factor: float) (mixture: Mixture) : Mixture = factor * mixture

    let normalize (mixture: Mixture) : Mixture = mixture.Normalize()

    /// Drops the components with less than this share of the weight, and keeps the total.
    let prune (minShare: float) (mixture: Mixture) : Mixture = mixture.Prune minShare

    let reduceWith (run: RunOptions) (criterion: MergeCandidate -> float) (order: int) (mixture: Mixture) : Mixture =
        mixture.Reduce(order, Criterion.toDelegate criterion, run)

    /// Merges the cheapest pair until at most `order` components are left.
    let reduce (criterion: MergeCandidate -> float) (order: int) (mixture: Mixture) : Mixture =
        reduceWith Run.defaults criterion order mixture

    let tryReduce (criterion: MergeCandidate -> float) (order: int) (mixture: Mixture) : Result<Mixture, GmrError> =
        Attempt.run (fun () -> reduce criterion order mixture)

    /// Merges until the next merge would cost more than `maxCost`.
    let reduceWithin (criterion: MergeCandidate -> float) (maxCost: float) (mixture: Mixture) : Mixture =
        mixture.ReduceWithin(maxCost, Criterion.toDelegate criterion)

    /// Every merge down to one component, lazily.
    let mergeSteps (criterion: MergeCandidate -> float) (mixture: Mixture) : seq<MergeStep> =
        mixture.MergeSteps(Criterion.toDelegate criterion)

    /// For each component that `reduce` gives, the original ones that went into it.
    let clusters (criterion: MergeCandidate -> float) (order: int) (mixture: Mixture) : int list list =
        [ for cluster: IReadOnlyList<int> in mixture.Clusters(order, Criterion.toDelegate criterion) ->
              List.ofSeq cluster ]

    let optimizeWith (run: RunOptions) (order: int) (mixture: Mixture) : Mixture =
        mixture.Optimize(order, options = run)

    /// The mixture of `order` components that is nearest in KL divergence, from several starts.
    let optimize (order: int) (mixture: Mixture) : Mixture = optimizeWith Run.defaults order mixture

    /// KL(original ‖ approximation).
    let kl (original: Mixture) (approximation: Mixture) : float = Divergence.Kl(original, approximation)

    /// The integrated squared difference of two densities.
    let isd (first: Mixture) (second: Mixture) : float = Divergence.Isd(first, second)
