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

/// Series from delimited text or a workbook. Options are set by name, as in `SeriesOptions(Time = "day")`.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SeriesFile =
    let readWith (options: SeriesOptions) (path: string) : Series = SeriesFile.Read(path, options)

    let read (path: string) : Series = SeriesFile.Read path

    let tryRead (path: string) : Result<Series, GmrError> = Attempt.run (fun () -> read path)

    let parseWith (options: SeriesOptions) (text: string) : Series = SeriesFile.Parse(text, options)

    let parse (text: string) : Series = SeriesFile.Parse text
