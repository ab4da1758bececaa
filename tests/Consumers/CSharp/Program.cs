using Gmr.Functional;
using Gmr.Functional.IO;
using Gmr.Functional.Plots;

var nile = SeriesFile.Read("nile.csv");
var analysis = Structure.Level().WithShifts().WithOutliers().Analyze(nile.Values);
Console.WriteLine(nile.Labels[analysis.Events.Single().Index]);
File.WriteAllText("csharp.html", new Page("The Nile").Findings(analysis, new() { Labels = nile.Labels }).Html);
