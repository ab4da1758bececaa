module Gmr.Functional.FSharp.Tests.PlotTests

open Xunit
open Gmr.Functional
open Gmr.Functional.FSharp
open Gmr.Functional.Plots
open FilterTests

let file = SeriesFile.parse "day,depth\n2024-01-01,1\n2024-01-02,3\n"

let options =
    PlotOptions.ofSeries file
    |> PlotOptions.title "Tide"
    |> PlotOptions.axes "x" "y"
    |> PlotOptions.size 400 300

let smoothed = Smoother.smooth shifting series
let analysis = FitTests.jump |> Analysis.run Structure.level

[<Fact>]
let ``each option keeps the others`` () =
    let all =
        options
        |> PlotOptions.coordinate 0
        |> PlotOptions.forecast (Analysis.forecast 2 analysis)
        |> PlotOptions.title "Ebb"

    equals
        ("Ebb", "x", "y", 400, 300, 0)
        (all.Title, all.XLabel, all.YLabel, all.Width.Value, all.Height.Value, all.Coordinate.Value)

    equals (2, "2024-01-02", 2, "depth") (all.Forecast.Count, all.Labels[1], all.Dates[1].Day, all.Columns[0])
    PlotOptions.defaults |> equals (SeriesPlotOptions())

[<Fact>]
let ``figures are those of C#`` () =
    let plane =
        Mixture.multivariate [ 1.0, [ 0.0; 0.0 ], [ [ 1.0; 0.0 ]; [ 0.0; 1.0 ] ] ]

    let noise = shifting.SystemNoise
    let quantiles = [ standard |> Mixture.quantiles Plot.bandProbabilities ]

    [ "a", noise ]
    |> Plot.densities options
    |> equals (Plot.Densities([ struct ("a", noise) ], options))

    [ "a", plane ]
    |> Plot.contours options
    |> equals (Plot.Contours([ struct ("a", plane) ], options))

    plane |> Plot.surface options |> equals (Plot.Surface(plane, options))

    standard
    |> Plot.reduction options noise
    |> equals (Plot.Reduction(noise, standard, options))

    [ "a", [ 1, 0.1 ] ]
    |> Plot.divergences options
    |> equals (Plot.Divergences([ struct ("a", seq { struct (1, 0.1) }) ], options))

    smoothed |> Plot.smoothed options |> equals (Plot.Series(smoothed, options))

    Filter.scan shifting series
    |> Plot.filtered options
    |> equals (Plot.Series(shifting.Filter series, options))

    analysis |> Plot.parts options |> equals (Plot.Parts(analysis, options))

    quantiles
    |> Plot.bands options [ 0.5 ]
    |> equals (Plot.Bands([ 0.5 ], [ standard.Quantiles Plot.BandProbabilities ], options))

    rows
    |> Plot.observations options
    |> equals (Plot.Observations(List.map Vec.ofSeq rows, options))

[<Fact>]
let ``a page is built by a pipeline`` () =
    let figure = Plot.smoothed options smoothed

    Page.create "T"
    |> Page.heading "H"
    |> Page.paragraph "P"
    |> Page.table [ "a" ] [ [ "b" ] ]
    |> Page.figures "C" [ figure ]
    |> Page.analysis options analysis
    |> Page.smoothed options smoothed
    |> Page.fit analysis.Fit
    |> Page.model kalman
    |> equals (
        Page("T")
            .Heading("H")
            .Paragraph("P")
            .Table([ "a" ], [ seq { "b" } ])
            .Figures("C", [ figure ])
            .Findings(analysis, options)
            .Findings(smoothed, options)
            .Parameters(analysis.Fit)
            .Noises(kalman)
    )
