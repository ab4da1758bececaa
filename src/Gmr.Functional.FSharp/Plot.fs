namespace Gmr.Functional.FSharp

open System
open System.Collections.Generic
open Gmr.Functional
open Gmr.Functional.IO
open Gmr.Functional.Plots

/// The words, the size and the times of a figure.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module PlotOptions =
    /// F# has no `with` for a C# record.
    type private Change() =
        static member Of
            (
                from: SeriesPlotOptions,
                ?title: string,
                ?x: string,
                ?y: string,
                ?width: int,
                ?height: int,
                ?coordinate: int,
                ?forecast: IReadOnlyList<ForecastStep>
            ) : SeriesPlotOptions =
            let text (given: string option) (old: string | null) : string | null =
                match given with
                | Some(value: string) -> value
                | None -> old

            let number (given: int option) (old: Nullable<int>) : Nullable<int> =
                Option.orElse (Option.ofNullable old) given |> Option.toNullable

            SeriesPlotOptions(
                Title = text title from.Title,
                XLabel = text x from.XLabel,
                YLabel = text y from.YLabel,
                Width = number width from.Width,
                Height = number height from.Height,
                Coordinate = number coordinate from.Coordinate,
                Forecast = (forecast |> Option.orElse (Option.ofObj from.Forecast) |> Option.toObj),
                Labels = from.Labels,
                Dates = from.Dates,
                Columns = from.Columns,
                Structure = from.Structure
            )

    let defaults: SeriesPlotOptions = SeriesPlotOptions()

    /// With the times and the column names of a file.
    let ofSeries (series: Series) : SeriesPlotOptions =
        SeriesPlotOptions(
            Labels = series.Labels,
            Dates = series.Dates,
            Columns = series.Columns,
            XLabel = series.TimeColumn
        )

    let title (text: string) (options: SeriesPlotOptions) : SeriesPlotOptions = Change.Of(options, title = text)

    let axes (x: string) (y: string) (options: SeriesPlotOptions) : SeriesPlotOptions = Change.Of(options, x = x, y = y)

    /// In pixels.
    let size (width: int) (height: int) (options: SeriesPlotOptions) : SeriesPlotOptions =
        Change.Of(options, width = width, height = height)

    /// Shows this coordinate of the state, rather than the observations.
    let coordinate (index: int) (options: SeriesPlotOptions) : SeriesPlotOptions =
        Change.Of(options, coordinate = index)

    /// Steps to show after the last.
    let forecast (steps: seq<ForecastStep>) (options: SeriesPlotOptions) : SeriesPlotOptions =
        Change.Of(options, forecast = Array.ofSeq steps)

/// Figures. A notebook shows one as it is; its `Svg` is the text of a file.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Plot =
    let private named (pairs: seq<'A * 'B>) : seq<struct ('A * 'B)> =
        pairs |> Seq.map (fun (name: 'A, value: 'B) -> struct (name, value))

    /// Densities laid over each other, with the components of the last.
    let densities (options: PlotOptions) (mixtures: seq<string * Mixture>) : Figure =
        Plot.Densities(named mixtures, options)

    let contours (options: PlotOptions) (mixtures: seq<string * Mixture>) : Figure =
        Plot.Contours(named mixtures, options)

    /// A bird's-eye view.
    let surface (options: PlotOptions) (mixture: Mixture) : Figure = Plot.Surface(mixture, options)

    /// A reduced mixture over its original.
    let reduction (options: PlotOptions) (original: Mixture) (reduced: Mixture) : Figure =
        Plot.Reduction(original, reduced, options)

    /// A density over its samples, which are given as `Samples.pointMasses`.
    let samples (options: PlotOptions) (samples: Mixture) (density: Mixture) : Figure =
        Plot.Samples(samples, density, options)

    /// Named curves of divergence against order, on a logarithmic scale.
    let divergences (options: PlotOptions) (curves: seq<string * #seq<int * float>>) : Figure =
        Plot.Divergences(
            curves
            |> Seq.map (fun (name: string, points: #seq<int * float>) -> struct (name, named points)),
            options
        )

    /// The observations, the median and its bands, and the noise probabilities.
    let smoothed (options: SeriesPlotOptions) (smoothed: SmoothedSeries) : Figure = Plot.Series(smoothed, options)

    let filtered (options: SeriesPlotOptions) (steps: seq<FilterStep>) : Figure = Plot.Series(steps, options)

    /// The same of any estimates, such as a fixed-lag smoother's.
    let estimates (options: SeriesPlotOptions) (steps: seq<#IStateEstimate>) : Figure =
        Plot.Estimates(Seq.cast<IStateEstimate> steps, options)

    /// Filtered or smoothed positions in the plane, with the readings and ellipses.
    let track (options: TrackPlotOptions) (steps: seq<#IStateEstimate>) : Figure =
        Plot.Track(Seq.cast<IStateEstimate> steps, options)

    /// The trend, the season and the remainder.
    let parts (options: SeriesPlotOptions) (analysis: Analysis) : Figure = Plot.Parts(analysis, options)

    /// The series in its own units, with every kind of event.
    let analysis (options: SeriesPlotOptions) (analysis: Analysis) : Figure = Plot.Series(analysis, options)

    /// A fit's standardised one-step errors over time.
    let residuals (options: SeriesPlotOptions) (diagnostics: Diagnostics) : Figure =
        Plot.Residuals(diagnostics, options)

    let autocorrelations (diagnostics: Diagnostics) : Figure = Plot.Autocorrelations diagnostics

    /// The share of the observations in each tenth of their one-step forecasts.
    let calibration (diagnostics: Diagnostics) : Figure = Plot.Calibration diagnostics

    /// The probabilities at −3σ to 3σ.
    let bandProbabilities: float list = List.ofSeq Plot.BandProbabilities

    /// Observations, and for each step its quantiles at `bandProbabilities`.
    let bands (options: SeriesPlotOptions) (observations: seq<float>) (quantiles: seq<#seq<float>>) : Figure =
        Plot.Bands(observations, Seq.map Vec.ofSeq quantiles, options)

    let observations (options: SeriesPlotOptions) (series: seq<#seq<float>>) : Figure =
        Plot.Observations(Seq.map Vec.ofSeq series, options)

/// One HTML page that needs no network. Its `Html` is the text of a file.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Page =
    let create (title: string) : Page = Page title

    let heading (text: string) (page: Page) : Page = page.Heading text

    let paragraph (text: string) (page: Page) : Page = page.Paragraph text

    let table (header: seq<string>) (rows: seq<#seq<string>>) (page: Page) : Page =
        page.Table(header, Seq.cast<seq<string>> rows)

    let figures (caption: string) (figures: seq<Figure>) (page: Page) : Page = page.Figures(caption, figures)

    /// The series, its events, its parts and the fitted model.
    let analysis (options: SeriesPlotOptions) (analysis: Analysis) (page: Page) : Page =
        page.Findings(analysis, options)

    /// The series, its events and the model.
    let smoothed (options: SeriesPlotOptions) (smoothed: SmoothedSeries) (page: Page) : Page =
        page.Findings(smoothed, options)

    let fit (fit: ModelFit) (page: Page) : Page = page.Parameters fit

    let model (model: StateSpaceModel) (page: Page) : Page = page.Noises model
