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

    /// As `univariate`, with every fault gathered.
    let validateUnivariate (components: seq<float * float * float>) : Result<Mixture, GmrError list> =
        let (weights: float[], means: float[], variances: float[]) =
            components |> Array.ofSeq |> Array.unzip3

        Mixture.ValidateUnivariate(weights, means, variances) |> Outcome.ofValidation

    /// As `multivariate`, with every fault gathered. Ragged rows are reported alone.
    let validateMultivariate
        (components: seq<float * 'Mean * 'Rows> when 'Mean :> seq<float> and 'Rows :> seq<'Row> and 'Row :> seq<float>)
        : Result<Mixture, GmrError list> =
        let (weights: float[], means: 'Mean[], covariances: 'Rows[]) =
            components |> Array.ofSeq |> Array.unzip3

        Attempt.run (fun () ->
            Mixture.ValidateMultivariate(weights, Seq.map Vec.ofSeq means, Seq.map Mat.ofRows covariances))
        |> Result.mapError List.singleton
        |> Result.bind Outcome.ofValidation

    /// The intensity of nothing, and the zero of `+`.
    let empty (dimension: int) : Mixture = Mixture.Empty dimension

    /// As `create`, but empty if there are no components or all are weightless.
    let intensity (dimension: int) (components: seq<Component>) : Mixture =
        Mixture.Intensity(dimension, components)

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

    /// Drops the components that weigh less than this, and leaves the rest as they are.
    let pruneBelow (minWeight: float) (mixture: Mixture) : Mixture = mixture.PruneBelow minWeight

    /// The product of the densities scaled to weight one, and the logarithm of what it was divided by.
    let product (second: Mixture) (first: Mixture) : Mixture * float =
        let struct (product: Mixture, logConstant: float) = first.Product second
        product, logConstant

    /// The distribution of the other coordinates, given a value for each of these.
    let condition (coordinates: seq<int>) (values: seq<float>) (mixture: Mixture) : Mixture =
        mixture.Condition(System.ReadOnlySpan(Array.ofSeq coordinates), Vec.ofSeq values)

    /// The distribution of the sum of two independent variables.
    let convolve (second: Mixture) (first: Mixture) : Mixture = first.Convolve second

    /// The joint distribution of two independent variables: `x |> Mixture.joint y` is that of (x, y).
    let joint (second: Mixture) (first: Mixture) : Mixture = first.Joint second

    /// The peaks of the density, highest first.
    let modes (mixture: Mixture) : float list list =
        mixture.Modes() |> Seq.map List.ofSeq |> List.ofSeq

    /// The differential entropy of the normalised mixture, in nats.
    let entropy (mixture: Mixture) : float = mixture.Entropy()

    /// Two components merged into one, which takes the lower place.
    let mergePair (first: int) (second: int) (mixture: Mixture) : Mixture = mixture.Merge(first, second)

    /// A step's pair merged. `Seq.fold Mixture.merge mixture` over `mergeSteps` is `reduce`.
    let merge (mixture: Mixture) (step: MergeStep) : Mixture = mixture.Merge step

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

    /// Vo and Ma's reduction: drops light components, merges those within a squared distance of a heavier one, and keeps the heaviest.
    let pruneAndMerge (minWeight: float) (mergeWithin: float) (maxComponents: int) (mixture: Mixture) : Mixture =
        mixture.PruneAndMerge(minWeight, mergeWithin, maxComponents)

    /// k-means over the original's components, from any reduction of it.
    let refine (original: Mixture) (reduced: Mixture) : Mixture = original.Refine reduced

    let optimizeWith (run: RunOptions) (order: int) (mixture: Mixture) : Mixture =
        mixture.Optimize(order, options = run)

    /// The mixture of `order` components that is nearest in KL divergence, from several starts.
    let optimize (order: int) (mixture: Mixture) : Mixture = optimizeWith Run.defaults order mixture

    /// KL(original ‖ approximation).
    let kl (original: Mixture) (approximation: Mixture) : float = Divergence.Kl(original, approximation)

    /// The integrated squared difference of two densities.
    let isd (first: Mixture) (second: Mixture) : float = Divergence.Isd(first, second)

    /// The Cauchy–Schwarz divergence of two densities.
    let cauchySchwarz (first: Mixture) (second: Mixture) : float = Divergence.CauchySchwarz(first, second)

    /// The mixture-Wasserstein distance between the normalised mixtures.
    let wasserstein (first: Mixture) (second: Mixture) : float = Divergence.Wasserstein(first, second)
