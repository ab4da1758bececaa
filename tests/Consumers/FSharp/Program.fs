open Gmr.Functional.FSharp

let nile = SeriesFile.read "nile.csv"

let analysis =
    nile.Values
    |> Analysis.run (Structure.level |> Structure.withShifts |> Structure.withOutliers)

printfn $"{nile.Labels[(analysis |> Analysis.events |> List.exactlyOne).Index]}"

let page =
    Page.create "The Nile" |> Page.analysis (PlotOptions.ofSeries nile) analysis

System.IO.File.WriteAllText("fsharp.html", page.Html)
