namespace Gmr.Functional.FSharp

open Gmr.Functional

/// Normal distributions. For densities, quantiles and maps, pass `toMixture` of one to the Mixture functions.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Gaussian =
    let create (mean: seq<float>) (covariance: seq<#seq<float>>) : Gaussian =
        Gaussian.Create(Vec.ofSeq mean, Mat.ofRows covariance)

    let tryCreate (mean: seq<float>) (covariance: seq<#seq<float>>) : Result<Gaussian, GmrError> =
        Attempt.run (fun () -> create mean covariance)

    let univariate (mean: float) (variance: float) : Gaussian = create [ mean ] [ [ variance ] ]

    let toMixture (gaussian: Gaussian) : Mixture = gaussian.ToMixture()

/// Weighted Gaussians.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Component =
    let create (weight: float) (gaussian: Gaussian) : Component = Component(weight, gaussian)

    /// The one component with the weight, mean and covariance of the two together.
    let merge (first: Component) (second: Component) : Component = first.Merge second
