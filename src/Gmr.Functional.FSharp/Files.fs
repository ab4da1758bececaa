namespace Gmr.Functional.FSharp

open Gmr.Functional
open Gmr.Functional.IO

/// Mixtures as JSON.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MixtureFile =
    let read (path: string) : Mixture = MixtureFile.Read path

    let tryRead (path: string) : Result<Mixture, GmrError> = Attempt.run (fun () -> read path)

    let parse (json: string) : Mixture = MixtureFile.Parse json

    let write (path: string) (mixture: Mixture) : unit = MixtureFile.Write(path, mixture)

    let format (mixture: Mixture) : string = MixtureFile.Format mixture

/// Models as JSON. A saved fit reads as its model.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ModelFile =
    let read (path: string) : StateSpaceModel = ModelFile.Read path

    let tryRead (path: string) : Result<StateSpaceModel, GmrError> = Attempt.run (fun () -> read path)

    /// The model, with the structure and the numbers that a fit keeps beside it.
    let readFit (path: string) : SavedFit = ModelFile.ReadFit path

    let parse (json: string) : StateSpaceModel = ModelFile.Parse json

    let write (path: string) (model: StateSpaceModel) : unit = ModelFile.Write(path, model)

    let writeFit (path: string) (fit: ModelFit) : unit = ModelFile.Write(path, fit)

    let format (model: StateSpaceModel) : string = ModelFile.Format model

/// A filter's state as JSON. It resumes only under the options and the model that it was saved with.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module CheckpointFile =
    let read (options: FilterOptions) (model: StateSpaceModel) (path: string) : FilterState =
        CheckpointFile.Read(path, model, options)

    let tryRead (options: FilterOptions) (model: StateSpaceModel) (path: string) : Result<FilterState, GmrError> =
        Attempt.run (fun () -> read options model path)

    let parse (options: FilterOptions) (model: StateSpaceModel) (json: string) : FilterState =
        CheckpointFile.Parse(json, model, options)

    let write (options: FilterOptions) (model: StateSpaceModel) (path: string) (state: FilterState) : unit =
        CheckpointFile.Write(path, state, model, options)

    let format (options: FilterOptions) (model: StateSpaceModel) (state: FilterState) : string =
        CheckpointFile.Format(state, model, options)

    /// The states of many series, given the model for each name.
    let readMany
        (options: FilterOptions)
        (modelOf: string -> StateSpaceModel)
        (path: string)
        : Map<string, FilterState> =
        CheckpointFile.ReadMany(path, modelOf, options)
        |> Seq.map (|KeyValue|)
        |> Map.ofSeq

    /// Saves the states of many series, all together or none.
    let writeMany
        (options: FilterOptions)
        (modelOf: string -> StateSpaceModel)
        (path: string)
        (states: Map<string, FilterState>)
        : unit =
        CheckpointFile.WriteMany(path, states, modelOf, options)

/// Series from delimited text or a workbook. Options are set by name, as in `SeriesOptions(Time = "day")`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SeriesFile =
    let readWith (options: SeriesOptions) (path: string) : Series = SeriesFile.Read(path, options)

    let read (path: string) : Series = SeriesFile.Read path

    let tryRead (path: string) : Result<Series, GmrError> = Attempt.run (fun () -> read path)

    let parseWith (options: SeriesOptions) (text: string) : Series = SeriesFile.Parse(text, options)

    let parse (text: string) : Series = SeriesFile.Parse text

    /// Some work on each series of a long table, lazily and in order of first appearance: its name, and its result or its own error.
    let eachWith
        (run: RunOptions)
        (options: SeriesOptions)
        (by: string)
        (work: Series -> 'T)
        (path: string)
        : seq<string * Result<'T, GmrError>> =
        SeriesFile.Each(path, by, work, options, run)
        |> Seq.map (fun (result: SeriesResult<'T>) -> result.Name, Attempt.run (fun () -> result.Value))

    /// The same on one thread, with no options.
    let each (by: string) (work: Series -> 'T) (path: string) : seq<string * Result<'T, GmrError>> =
        eachWith RunOptions.Default (SeriesOptions()) by work path
