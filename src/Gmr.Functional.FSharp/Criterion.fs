namespace Gmr.Functional.FSharp

open Gmr.Functional

/// A function that remembers the delegate it came from, so that a built-in criterion keeps its vector form.
type internal KnownCriterion(criterion: Criterion) =
    inherit FSharpFunc<MergeCandidate, float>()
    member _.Criterion: Criterion = criterion
    override _.Invoke(pair: MergeCandidate) : float = criterion.Invoke pair

/// A criterion is any function from a MergeCandidate to its cost. Infinity leaves the pair out.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Criterion =
    /// A C# criterion as a function.
    let ofDelegate (criterion: Criterion) : (MergeCandidate -> float) =
        // Cast through a generic function: the compiler wraps any direct coercion in a new closure.
        let cast (value: 'T) : MergeCandidate -> float = Unchecked.unbox (box value)
        cast (KnownCriterion criterion)

    /// A function as a C# criterion.
    let toDelegate (criterion: MergeCandidate -> float) : Criterion =
        match box criterion with
        | :? KnownCriterion as known -> known.Criterion
        | _ -> Criterion criterion

    /// The default: min(B, w ln(1 + χ²)).
    let bound: MergeCandidate -> float = ofDelegate Criteria.Bound

    /// wχ².
    let pearson: MergeCandidate -> float = ofDelegate Criteria.Pearson

    /// χ², as the paper prints it.
    let pearsonUnweighted: MergeCandidate -> float =
        ofDelegate Criteria.PearsonUnweighted

    /// B, Runnalls' bound on the KL divergence.
    let runnalls: MergeCandidate -> float = ofDelegate Criteria.Runnalls

    /// The weighted symmetric KL divergence of the pair.
    let kitagawa: MergeCandidate -> float = ofDelegate Criteria.Kitagawa

    /// The distance between the means, in units of the whole mixture's spread.
    let salmond: MergeCandidate -> float = ofDelegate Criteria.Salmond

    /// The integrated squared difference from the original mixture.
    let isd: MergeCandidate -> float = ofDelegate Criteria.Isd

    /// The KL divergence from the original mixture.
    let kl: MergeCandidate -> float = ofDelegate Criteria.Kl

    /// The lightest component joins the one with the nearest mean.
    let west: MergeCandidate -> float = ofDelegate Criteria.West

    /// The weighted squared Wasserstein distance of the pair, in units of the whole mixture's spread.
    let wasserstein: MergeCandidate -> float = ofDelegate Criteria.Wasserstein

    /// The names that `tryNamed` and the command know.
    let names: string list = List.ofSeq Criteria.Names

    let tryNamed (name: string) : Result<MergeCandidate -> float, GmrError> =
        Attempt.run (fun () -> ofDelegate (Criteria.Named name))

    /// The built-in criterion of a name, if there is one.
    let tryFind (name: string) : (MergeCandidate -> float) option = tryNamed name |> Result.toOption

    /// The name of a built-in criterion.
    let nameOf (criterion: MergeCandidate -> float) : string option =
        toDelegate criterion |> Criteria.NameOf |> Option.ofObj

    /// A criterion from a function of the two components.
    let ofPair (cost: Component -> Component -> float) (pair: MergeCandidate) : float = cost pair.First pair.Second

    /// The lesser of two costs.
    let min (other: MergeCandidate -> float) (criterion: MergeCandidate -> float) : (MergeCandidate -> float) =
        (toDelegate criterion).Min(toDelegate other) |> ofDelegate

    /// The fall-back's cost for a pair that the criterion leaves out.
    let orElse (fallback: MergeCandidate -> float) (criterion: MergeCandidate -> float) : (MergeCandidate -> float) =
        (toDelegate criterion).OrElse(toDelegate fallback) |> ofDelegate

    /// The cost times a factor.
    let weighted (factor: MergeCandidate -> float) (criterion: MergeCandidate -> float) : (MergeCandidate -> float) =
        (toDelegate criterion).Weighted(System.Func<MergeCandidate, float> factor)
        |> ofDelegate
