// The notebook's lesson as one program. It saves its figures in the current folder.
#:package Gmr.Functional.IO@1.1.0
#:package Gmr.Functional.Plots@1.1.0
#:property PublishAot=false

using Gmr.Functional;
using Gmr.Functional.IO;
using Gmr.Functional.Plots;

string data = Path.Combine((string)AppContext.GetData("EntryPointFileDirectoryPath")!, "..", "data");

// Reduce a mixture, and watch the merges.
var full = MixtureFile.Read(Path.Combine(data, "kitagawa-1d.json"));
foreach (var merge in full.MergeSteps(Criteria.Pearson))
{
    Console.WriteLine(merge);
}

var reduced = full.Reduce(4, Criteria.Pearson);
File.WriteAllText("reduction.svg", Plot.Reduction(full, reduced).Svg);

// The reduction is a fold of the merge over those steps.
var folded = full.MergeSteps(Criteria.Pearson).Take(12).Aggregate(full, Reduction.Merge);
Console.WriteLine($"The fold is the reduction: {folded == reduced}");

// A criterion is any function from a pair to its cost.
Criterion nearest = pair => Math.Abs(pair.First.Mean[0] - pair.Second.Mean[0]);
Console.WriteLine($"KL by Pearson {Divergence.Kl(full, reduced):G3}, by the nearest means {Divergence.Kl(full, full.Reduce(4, nearest)):G3}");

// Fit a prior to samples, and take in a reading of 2.5 with Student's t noise: by a product, and by conditioning the joint law.
var samples = full.Sample(3000, seed: 1).ToArray();
var prior = Mixture.FromSamples(samples);
File.WriteAllText("samples.svg", Plot.Samples(Mixture.PointMasses(samples), prior).Svg);
Mixture noise = StandIn.StudentT(degreesOfFreedom: 3);
var posterior = prior.Product(noise.Affine(1, offset: 2.5)).Product;
var given = prior.Joint(noise).Affine([[1, 0], [1, 1]]).Condition([1], 2.5);
Console.WriteLine($"The two posteriors differ by {Divergence.CauchySchwarz(given, posterior):F9}, with modes {given.Modes()}");

// Find the Nile's shift.
var nile = SeriesFile.Read(Path.Combine(data, "nile.csv"));
var analysis = Structure.Level().WithShifts().Analyze(nile.Values);
Console.WriteLine($"The Nile shifted in {nile.Labels[analysis.Events[0].Index]}");
File.WriteAllText("nile.svg", Plot.Series(analysis.Smoothed, new() { Title = "The Nile", Labels = nile.Labels, Columns = nile.Columns }).Svg);

// Follow a manoeuvring target through outliers, beside a Kalman filter with the same variances.
var start = Mixture.Normal([0, 1, 0, 1], ImmutableMatrix.Identity(4));
var model = Structure.ConstantVelocity(axes: 2, accelerationVariance: 0.001).WithShifts(0.05, 1)
    .WithNoise(1).WithOutliers(0.05, 400).ToModel(start);
var kalman = Structure.ConstantVelocity(axes: 2, accelerationVariance: model.SystemNoise.Covariance[0, 0])
    .WithNoise(model.ObservationNoise.Covariance[0, 0]).ToModel(start);
var track = model.Simulate(120, seed: 3).ToArray();
double Error(StateSpaceModel assumed) =>
    Math.Sqrt(assumed.Filter(track.Select(step => step.Observation)).Average(step => Math.Pow(step.Mean[0] - track[step.Index].State[0], 2)));
Console.WriteLine($"Error in position: Gaussian sum {Error(model):F2}, Kalman {Error(kalman):F2}");
