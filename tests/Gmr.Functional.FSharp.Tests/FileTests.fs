module Gmr.Functional.FSharp.Tests.FileTests

open System.IO
open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp
open FilterTests

let through write read =
    let path = Path.GetTempFileName()

    try
        write path
        read path
    finally
        File.Delete path

[<Fact>]
let ``mixtures, models and states come back as they were`` () =
    through (fun path -> standard |> MixtureFile.write path) MixtureFile.read
    |> equals standard

    standard |> MixtureFile.format |> MixtureFile.parse |> equals standard

    through (fun path -> shifting |> ModelFile.write path) ModelFile.read
    |> equals shifting

    shifting |> ModelFile.format |> ModelFile.parse |> equals shifting
    let fit = FitTests.jump |> Fit.structure Structure.level

    through (fun path -> fit |> ModelFile.writeFit path) ModelFile.read
    |> equals fit.Model

    let state = (rows |> Filter.scanWith small shifting |> Seq.last).State

    through (fun path -> state |> CheckpointFile.write small shifting path) (CheckpointFile.read small shifting)
    |> equals state

    state
    |> CheckpointFile.format small shifting
    |> CheckpointFile.parse small shifting
    |> equals state

[<Fact>]
let ``a series is read with or without options`` () =
    let text = "day,y\n1,5\n2,-9\n"
    let save path = File.WriteAllText(path, text)
    let options = IO.SeriesOptions(Missing = "-9")
    List.ofSeq (SeriesFile.parse text).Values |> equals [ 5.0; -9.0 ]

    Vec.ofSeq (SeriesFile.parseWith options text).Values
    |> Vec.toOptions
    |> equals [ Some 5.0; None ]

    through save SeriesFile.read |> equals (SeriesFile.parse text)

    through save (SeriesFile.readWith options)
    |> equals (SeriesFile.parseWith options text)

[<Fact>]
let ``each series of a long table has its own result`` () =
    let save path =
        File.WriteAllText(path, "id,day,y\nB,1,5\nA,1,oops\nB,2,7\n")

    let total (series: IO.Series) = series.Name, Seq.sum series.Values

    let outcomes read path =
        [ for name, result in read "id" total path -> name, Result.toOption result ]

    let expected = [ "B", Some("B", 12.0); "A", None ]
    through save (outcomes SeriesFile.each) |> equals expected

    through save (outcomes (SeriesFile.eachWith (RunOptions(Threads = 2)) (IO.SeriesOptions())))
    |> equals expected

[<Fact>]
let ``the states of many series are saved together`` () =
    let states =
        Map
            [ "A", shifting.Start()
              "B", shifting.Step(shifting.Start(), Vec.ofSeq [ 3.0 ], small).State ]

    let modelOf (_: string) = shifting

    through (fun path -> states |> CheckpointFile.writeMany small modelOf path) (CheckpointFile.readMany small modelOf)
    |> equals states

[<Fact>]
let ``a missing file is an error that names it`` () =
    MixtureFile.tryRead "absent" |> failsAt "absent"
    ModelFile.tryRead "absent" |> failsAt "absent"
    CheckpointFile.tryRead small shifting "absent" |> failsAt "absent"
    SeriesFile.tryRead "absent" |> failsAt "absent"
