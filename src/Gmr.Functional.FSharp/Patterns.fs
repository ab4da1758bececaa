/// Active patterns for components and events: `open Gmr.Functional.FSharp.Patterns`.
module Gmr.Functional.FSharp.Patterns

open Gmr.Functional

/// The weight, the mean and the rows of the covariance of any component.
let (|Multivariate|) (part: Component) : float * float list * float list list =
    part.Weight, List.ofSeq part.Mean, Mat.toRows part.Covariance

/// The weight, the mean and the variance of a component in one dimension.
let (|Univariate|_|) (part: Component) : (float * float * float) option =
    if part.Mean.Count = 1 then
        Some(part.Weight, part.Mean[0], part.Covariance[0, 0])
    else
        None

/// The weight and the place of a component that has no variance.
let (|PointMass|_|) (part: Component) : (float * float list) option =
    if part.Covariance.Trace() = 0.0 then
        Some(part.Weight, List.ofSeq part.Mean)
    else
        None

let private ofKind (kind: EventKind) (event: SeriesEvent) : (int * float list) option =
    if event.Kind = kind then
        Some(event.Index, List.ofSeq event.Size)
    else
        None

/// The index and the size of a shift in the level.
let (|Shift|_|) (event: SeriesEvent) : (int * float list) option = ofKind EventKind.Shift event

/// The index and the size of an outlier.
let (|Outlier|_|) (event: SeriesEvent) : (int * float list) option = ofKind EventKind.Outlier event

/// The index of a change of slope, and by how much a step it changed.
let (|SlopeChange|_|) (event: SeriesEvent) : (int * float list) option = ofKind EventKind.Slope event

/// The index of a change in the noise's size, and the factor by which it changed.
let (|NoiseChange|_|) (event: SeriesEvent) : (int * float) option =
    if event.Kind = EventKind.Noise then
        Some(event.Index, event.Factor.Value)
    else
        None

/// The first index of an episode, its last if it has ended, and its size at the start.
let (|Episode|_|) (event: SeriesEvent) : (int * int option * float list) option =
    ofKind EventKind.Episode event
    |> Option.map (fun (index: int, size: float list) -> index, Option.ofNullable event.EndIndex, size)
