using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A linear model of one observed value whose noises have diagonal covariances, as the score's kernel takes it.</summary>
/// <param name="Stages">One for each step.</param>
/// <param name="System">The components of v, with plain weights.</param>
/// <param name="Sensor">Those of w.</param>
/// <param name="Initial">One Gaussian.</param>
internal sealed record ScoredModel(Stage[] Stages, Packed System, Packed Sensor, Packed Initial);

/// <summary>The matrices of one step.</summary>
/// <param name="Motion">F, c and G.</param>
/// <param name="Row">H, which has one row.</param>
/// <param name="Offset">d.</param>
/// <param name="NoiseGain">D.</param>
internal readonly record struct Stage(ChainMove Motion, SparseMatrix Row, double Offset, double NoiseGain);
