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

    /// As many components as each step needs, up to 48.
    let auto: FilterOptions = FilterOptions.Auto

    let private create
        (count: int)
        (cost: float)
        (criterion: Criterion)
        (method: SmoothingMethod)
        (run: RunOptions)
        : FilterOptions =
        FilterOptions(MaxComponents = count, NegligibleCost = cost, Criterion = criterion, Smoother = method, Run = run)

    let maxComponents (count: int) (options: FilterOptions) : FilterOptions =
        create count options.NegligibleCost options.Criterion options.Smoother options.Run

    /// Merges that cost less are made even when few components are left.
    let negligibleCost (cost: float) (options: FilterOptions) : FilterOptions =
        create options.MaxComponents cost options.Criterion options.Smoother options.Run

    let criterion (criterion: MergeCandidate -> float) (options: FilterOptions) : FilterOptions =
        let chosen: Criterion = Criterion.toDelegate criterion
        create options.MaxComponents options.NegligibleCost chosen options.Smoother options.Run

    /// How the posterior of a whole series is found.
    let smoother (method: SmoothingMethod) (options: FilterOptions) : FilterOptions =
        create options.MaxComponents options.NegligibleCost options.Criterion method options.Run

    let run (run: RunOptions) (options: FilterOptions) : FilterOptions =
        create options.MaxComponents options.NegligibleCost options.Criterion options.Smoother run
