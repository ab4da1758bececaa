// The notebook's lesson as a script. It saves its figures in the current folder.
#r "nuget: Gmr.Functional.FSharp, 1.1.0"

open System.IO
open Gmr.Functional
open Gmr.Functional.FSharp

let data name =
    Path.Combine(__SOURCE_DIRECTORY__, "..", "data", name)

let save name (figure: Plots.Figure) = File.WriteAllText(name, figure.Svg)

// Reduce a mixture, and watch the merges.
let full = MixtureFile.read (data "kitagawa-1d.json")
full |> Mixture.mergeSteps Criterion.pearson |> Seq.iter (printfn "%O")

let reduced = full |> Mixture.reduce Criterion.pearson 4
Plot.reduction PlotOptions.defaults full reduced |> save "reduction.svg"

// The reduction is a fold of the merge over those steps.
let folded =
    full
    |> Mixture.mergeSteps Criterion.pearson
    |> Seq.take 12
    |> Seq.fold Mixture.merge full

printfn $"The fold is the reduction: {folded = reduced}"

// A criterion is any function from a pair to its cost.
let nearest (pair: MergeCandidate) =
    abs (pair.First.Mean[0] - pair.Second.Mean[0])

let loss criterion =
    full |> Mixture.reduce criterion 4 |> Mixture.kl full

printfn $"KL by Pearson %.3g{loss Criterion.pearson}, by the nearest means %.3g{loss nearest}"

// Fit a prior to samples, and take in a reading of 2.5 with Student's t noise: by a product, and by conditioning the joint law.
let samples = full |> Mixture.sample 1 3000 |> Samples.ofRows
let prior = Samples.fitBest samples

Plot.samples PlotOptions.defaults (Samples.pointMasses samples) prior
|> save "samples.svg"

let noise = (StandIn.studentT 6 3.0 1.0).Mixture

let posterior, _ =
    prior |> Mixture.product (noise |> Mixture.affine [ [ 1.0 ] ] [ 2.5 ])

let given =
    prior
    |> Mixture.joint noise
    |> Mixture.affine [ [ 1.0; 0.0 ]; [ 1.0; 1.0 ] ] [ 0.0; 0.0 ]
    |> Mixture.condition [ 1 ] [ 2.5 ]

printfn $"The two posteriors differ by %.9f{Mixture.cauchySchwarz given posterior}, with modes {given.Modes()}"

// Find the Nile's shift.
let nile = SeriesFile.read (data "nile.csv")
let analysis = nile.Values |> Analysis.run (Structure.level |> Structure.withShifts)
printfn $"The Nile shifted in {nile.Labels[analysis.Events[0].Index]}"

analysis.Smoothed
|> Plot.smoothed (PlotOptions.ofSeries nile |> PlotOptions.title "The Nile")
|> save "nile.svg"

// Follow a manoeuvring target through outliers, beside a Kalman filter with the same variances.
let start =
    Mixture.Normal(Vec.ofSeq [ 0.0; 1.0; 0.0; 1.0 ], ImmutableMatrix.Identity 4)

let model =
    Structure.constantVelocityOf 0.001 2 1.0
    |> Structure.withShiftsOf 0.05 1.0
    |> Structure.withNoise 1.0
    |> Structure.withOutliersOf 0.05 400.0
    |> Structure.toModel start

let kalman =
    Structure.constantVelocityOf model.SystemNoise.Covariance[0, 0] 2 1.0
    |> Structure.withNoise model.ObservationNoise.Covariance[0, 0]
    |> Structure.toModel start

let track = model |> Model.simulate 3 120 |> List.ofSeq

let error assumed =
    track
    |> List.map _.Observation
    |> Filter.scanWith FilterOptions.defaults assumed
    |> Seq.zip track
    |> Seq.averageBy (fun (truth, step) -> (step.Mean[0] - truth.State[0]) ** 2.0)
    |> sqrt

printfn $"Error in position: Gaussian sum %.2f{error model}, Kalman %.2f{error kalman}"
