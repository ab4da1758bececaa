using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>A linear model of one observed value whose noises have diagonal covariances, as the score's kernel takes it.</summary>
/// <param name="Stages">One for each step.</param>
/// <param name="System">The components of v, with plain weights.</param>
/// <param name="Sensor">Those of w.</param>
/// <param name="Initial">One Gaussian.</param>
internal sealed record ScoredModel(Stage[] Stages, Packed System, Packed Sensor, Packed Initial)
{
    public Clearing? Clearing { get; init; }

    /// <summary>The law of the observation given Hx + d + Dw, if it is not that itself.</summary>
    public Family? Family { get; init; }

    /// <summary>Of each of a stage's motions, which are drawn afresh at every step.</summary>
    public double[] LogChances =>
        field ??= Clearing is Clearing clearing ? [Math.Log(1 - clearing.Chance), Math.Log(clearing.Chance)] : [0];

    /// <summary>About the variance of one reading, on the scale of the signal.</summary>
    public double UsualError => Family is null ? Sensor.Covariance(0)[0] : 0.01;
}

/// <summary>The matrices of one step.</summary>
/// <param name="Motions">F, c and G; and with clearing, the same with its F.</param>
/// <param name="Row">H, which has one row.</param>
/// <param name="Offset">d.</param>
/// <param name="NoiseGain">D.</param>
internal readonly record struct Stage(ChainMove[] Motions, SparseMatrix Row, double Offset, double NoiseGain)
{
    public ChainMove Motion { get; } = Motions[0];
}
