using System.Runtime.CompilerServices;
using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// A Gaussian x = m + Cu, with u standard, and a function's best linear fit on it: f(x) = value + Au + a residual of covariance Ω.
/// The function depends on the first columns of C alone, and only those have slopes.
/// </summary>
internal unsafe struct Cell
{
    public double LogWeight;

    /// <summary>The log-weight once the observation, if there is one, has been allowed for.</summary>
    public double LogMass;

    /// <summary>The mass on the splitter's own scale; negative until it is needed.</summary>
    public double Mass;

    /// <summary>b/√(1 + b) with b = tr W⁻¹Ω, for the covariance W that hides the residual.</summary>
    public double Bend;

    /// <summary>The component that it is, or is a piece of.</summary>
    public int Parent;

    public bool IsPiece;

    public double* Mean;

    /// <summary>C, column by column.</summary>
    public double* Root;

    public double* Value;

    /// <summary>A, column by column.</summary>
    public double* Slopes;

    /// <summary>Ω, packed.</summary>
    public double* Residual;

    /// <summary>Takes room for its numbers, but for a root that it shares.</summary>
    [MethodImpl(Jit.Inline)]
    public void Allot(Arena arena, int size, int outputs, int reads, double* sharedRoot)
    {
        int own = size + (outputs * (1 + reads)) + Packed.Triangle(outputs);
        Mean = arena.Take<double>(own + (sharedRoot is null ? size * size : 0));
        Value = Mean + size;
        Slopes = Value + outputs;
        Residual = Slopes + (outputs * reads);
        Root = sharedRoot is null ? Mean + own : sharedRoot;
    }
}
