module Gmr.Functional.FSharp.Tests.StructureTests

open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp
open Gmr.Functional.FSharp.Patterns
open Gmr.Functional.Plots
open FitTests

let noise =
    Mixture.Normal(0.0, 1.0).Sample(120, 5)
    |> Seq.map (fun draw -> draw[0])
    |> Seq.toList

[<Fact>]
let ``the further parts are those of C#`` () =
    let shape = Mixture.univariate [ 0.9, 0.0, 1.0; 0.1, 0.0, 9.0 ]
    let start = Mixture.normal 0.0 4.0

    Structure.levelWithSlope
    |> Structure.withDampingOf 0.9
    |> Structure.withSlopeChangesOf 0.01 4.0
    |> Structure.withNoiseChanges
    |> Structure.withTurns
    |> Structure.onLogScale
    |> equals (
        Structure
            .LevelWithSlope()
            .WithDamping(0.9)
            .WithSlopeChanges(0.01, 4.0)
            .WithNoiseChanges()
            .WithTurns()
            .OnLogScale()
    )

    Structure.level
    |> Structure.withNoiseShape shape
    |> Structure.withStepShape shape
    |> Structure.withInitial start
    |> Structure.withTimes [ 0.0; 1.0; 3.0 ]
    |> equals (
        Structure.Level().WithNoiseShape(shape).WithStepShape(shape).WithInitial(start).WithTimes [ 0.0; 1.0; 3.0 ]
    )

    Structure.autoWith [ 7.0 ] |> equals (Structure.Auto [ 7.0 ])

    let outline =
        (Structure.levelWithSlope |> Structure.withDamping) + Structure.harmonic 2 52.18
        |> Structure.outline
        |> Option.get

    (outline.IsDamped, List.ofSeq outline.Seasons)
    |> equals (true, [ Season(52.18, 2) ])

[<Fact>]
let ``a regressor has a coefficient, an error and a future`` () =
    let dummy = [ for step in 0..120 -> if step % 5 = 0 then 1.0 else 0.0 ]
    let series = noise |> List.mapi (fun step value -> value + 30.0 * dummy[step])
    let fit = (Structure.level + Structure.regressor "feast" dummy).Fit series
    let name, value, error = Fit.coefficients fit |> List.exactlyOne

    name |> equals "feast"
    near 0.05 (sqrt (1.0 / 24.0 + 1.0 / 96.0)) error
    near (3.0 * error) 30.0 value
    Fit.standardError "feast" fit |> equals (Some error)
    near 1.0 30.0 (Fit.forecast 1 fit |> Seq.head).Observation.Mean[0]

[<Fact>]
let ``a chosen structure finds a shift and draws its checks`` () =
    let analysis = Analysis.auto jump
    let checks = Fit.diagnostics analysis.Fit |> Option.get

    analysis.Events
    |> Seq.map (fun event -> event.Kind, event.Index)
    |> Seq.toList
    |> equals [ EventKind.Shift, 20 ]

    Analysis.turns analysis |> List.map _.Index |> equals [ 20 ]

    match analysis.Events[0] with
    | Episode _ -> Assert.Fail "A shift that lasts is no episode."
    | _ -> ()

    Plot.analysis PlotOptions.defaults analysis |> equals (Plot.Series analysis)
    Plot.residuals PlotOptions.defaults checks |> equals (Plot.Residuals checks)
    Plot.calibration checks |> equals (Plot.Calibration checks)
    Plot.autocorrelations checks |> equals (Plot.Autocorrelations checks)

[<Fact>]
let ``changes of slope and of noise match their patterns`` () =
    let bent =
        noise |> List.mapi (fun step value -> value + 2.0 * float (max 0 (step - 60)))

    let louder =
        noise |> List.mapi (fun step value -> if step < 60 then value else 8.0 * value)

    let only structure series =
        (Analysis.run structure series).Events |> Seq.exactlyOne

    match bent |> only (Structure.levelWithSlope |> Structure.withSlopeChanges) with
    | SlopeChange(index, [ size ]) -> Assert.True(abs (index - 60) <= 2 && abs (size - 2.0) < 0.5, $"{size} at {index}")
    | found -> Assert.Fail $"{found}"

    match louder |> only (Structure.level |> Structure.withNoiseChanges) with
    | NoiseChange(index, factor) ->
        Assert.True(abs (index - 60) <= 3 && factor > 5.0 && factor < 12.0, $"{factor} at {index}")
    | found -> Assert.Fail $"{found}"

[<Fact>]
let ``a saved fit gives its numbers back to a structure`` () =
    let fit = robust.Fit jump
    let path = System.IO.Path.GetTempFileName()

    try
        Gmr.Functional.IO.ModelFile.Write(path, fit)
        let saved = ModelFile.readFit path

        (robust |> Structure.withParameters saved.Parameters).ToModel saved.Model.Initial
        |> equals fit.Model
    finally
        System.IO.File.Delete path

[<Fact>]
let ``automatic options are those of C#`` () =
    Structure.auto |> equals (Structure.Auto())
    FilterOptions.auto |> equals FilterOptions.Auto

    (FilterOptions.defaults |> FilterOptions.negligibleCost 0.5).NegligibleCost
    |> equals 0.5

[<Fact>]
let ``episodes, bounds, counts and a learnt noise are modifiers`` () =
    let level = Structure.level
    Assert.Equal(level.WithEpisodes(), Structure.withEpisodes level)
    Assert.Equal(level.WithLearntNoise(), Structure.withLearntNoise level)
    Assert.Equal(level.WithBounds(0.0, 5.0), level |> Structure.atLeast 0.0 |> Structure.atMost 5.0)
    Assert.Equal(level.AsCounts(), Structure.asCounts level)
    Assert.Equal(level.AsCounts 0.0, Structure.asCountsOf 0.0 level)
