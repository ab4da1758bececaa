namespace Gmr.Functional.FSharp

open Gmr.Functional

/// Failure as a value. A plain function raises GmrException for bad input; its `try` twin gives a Result.
[<RequireQualifiedAccess>]
module Attempt =
    /// The result of any call or pipeline, or its error. Cancellation and bugs still raise.
    let run (call: unit -> 'T) : Result<'T, GmrError> =
        try
            Ok(call ())
        with :? GmrException as failure ->
            Error(failure.ToError())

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
