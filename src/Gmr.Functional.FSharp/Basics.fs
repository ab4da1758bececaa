namespace Gmr.Functional.FSharp

open Gmr.Functional

/// LanguageExt's outcomes as F#'s own, so that no user needs to open it.
module internal Outcome =
    let ofFin (outcome: LanguageExt.Fin<'T>) : Result<'T, GmrError> =
        outcome.Match(
            (fun (value: 'T) -> Ok value),
            (fun (error: LanguageExt.Common.Error) -> Error(error :?> GmrError))
        )

    let ofValidation (outcome: LanguageExt.Validation<GmrError, 'T>) : Result<'T, GmrError list> =
        outcome.Match(
            (fun (value: 'T) -> Ok value),
            (fun (errors: LanguageExt.Seq<GmrError>) -> Error(List.ofSeq errors))
        )

/// Failure as a value. A plain function raises GmrException for bad input; its `try` twin gives a Result.
[<RequireQualifiedAccess>]
module Attempt =
    /// The result of any call or pipeline, or its error. Cancellation and bugs still raise.
    /// A lazy sequence fails only as it is read, so pass it to `each` or `all`.
    let run (call: unit -> 'T) : Result<'T, GmrError> =
        try
            Ok(call ())
        with :? GmrException as failure ->
            Error(failure.ToError())

    /// The items of a lazy sequence, still lazily. If it fails, its error is the last item.
    let each (items: seq<'T>) : seq<Result<'T, GmrError>> =
        // A Fin refuses null, which is how None and unit are held.
        Attempt.Each(Seq.map (fun (item: 'T) -> [| item |]) items)
        |> Seq.map (Outcome.ofFin >> Result.map Array.exactlyOne)

    /// Every item of a finite lazy sequence, read now, or its error.
    let all (items: seq<'T>) : Result<'T list, GmrError> = run (fun () -> List.ofSeq items)

/// Between F# collections and the vectors that results hold.
[<RequireQualifiedAccess>]
module Vec =
    let ofSeq (values: seq<float>) : ImmutableVector =
        ImmutableVector.Create(System.ReadOnlySpan(Array.ofSeq values))

    /// An observation, with None where a value is missing.
    let ofOptions (values: seq<float option>) : ImmutableVector =
        values |> Seq.map (Option.defaultValue nan) |> ofSeq

    /// An observation, with None where a value is missing.
    let toOptions (vector: ImmutableVector) : float option list =
        [ for value in vector -> if System.Double.IsNaN value then None else Some value ]

/// Between F# collections and the matrices that results hold.
[<RequireQualifiedAccess>]
module Mat =
    let ofRows (rows: seq<#seq<float>>) : ImmutableMatrix =
        rows |> Seq.map Vec.ofSeq |> ImmutableMatrix.FromRows

    let diagonal (values: seq<float>) : ImmutableMatrix =
        ImmutableMatrix.Diagonal(System.ReadOnlySpan(Array.ofSeq values))

    let toRows (matrix: ImmutableMatrix) : float list list =
        List.init matrix.RowCount (matrix.Row >> List.ofSeq)
