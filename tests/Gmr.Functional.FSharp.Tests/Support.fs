[<AutoOpen>]
module Gmr.Functional.FSharp.Tests.Support

open Xunit
open Gmr.Functional

let equals (expected: 'T) (actual: 'T) =
    Assert.True((expected = actual), $"expected %A{expected}, got %A{actual}")

let near tolerance (expected: float) (actual: float) =
    Assert.True(abs (expected - actual) <= tolerance, $"expected {expected}, got {actual}")

let failsAt place (result: Result<'T, GmrError>) =
    match result with
    | Error error -> Assert.Equal(place, error.Place)
    | Ok value -> Assert.Fail $"expected an error, got %A{value}"
