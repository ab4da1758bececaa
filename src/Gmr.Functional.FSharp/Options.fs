namespace Gmr.Functional.FSharp

open System
open System.Threading
open Gmr.Functional

/// How a long call runs. Nothing here changes its result.
[<RequireQualifiedAccess>]
module Run =
    /// One thread, no cancellation, no progress.
    let defaults: RunOptions = RunOptions.Default

    let threads (count: int) (run: RunOptions) : RunOptions =
        RunOptions(Threads = count, Cancellation = run.Cancellation, Progress = run.Progress)

    let cancellation (token: CancellationToken) (run: RunOptions) : RunOptions =
        RunOptions(Threads = run.Threads, Cancellation = token, Progress = run.Progress)

    /// Calls the function with the fraction done, on the caller's thread.
    let progress (report: float -> unit) (run: RunOptions) : RunOptions =
        let listener: IProgress<float> =
            { new IProgress<float> with
                member _.Report(fraction: float) : unit = report fraction }

        RunOptions(Threads = run.Threads, Cancellation = run.Cancellation, Progress = listener)

/// How a filter or a smoother keeps its mixtures small.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FilterOptions =
    /// Sixteen components, chosen by `Criterion.bound`.
    let defaults: FilterOptions = FilterOptions.Default

    let maxComponents (count: int) (options: FilterOptions) : FilterOptions =
        FilterOptions(MaxComponents = count, Criterion = options.Criterion, Run = options.Run)

    let criterion (criterion: MergeCandidate -> float) (options: FilterOptions) : FilterOptions =
        FilterOptions(
            MaxComponents = options.MaxComponents,
            Criterion = Criterion.toDelegate criterion,
            Run = options.Run
        )

    let run (run: RunOptions) (options: FilterOptions) : FilterOptions =
        FilterOptions(MaxComponents = options.MaxComponents, Criterion = options.Criterion, Run = run)
