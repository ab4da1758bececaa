using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>The target of a built-in criterion's delegate, by which a reduction finds a faster search for it.</summary>
internal abstract class BuiltInCriterion(string name)
{
    public string Name => name;

    /// <summary>Whether it leaves out every pair of distinct point masses.</summary>
    public virtual bool NeedsDensities => true;

    /// <summary>The criterion as a plain function.</summary>
    public abstract double Cost(MergeCandidate pair);

    /// <summary>A search over the survivors, or null if the plain function must serve.</summary>
    /// <param name="survivors">They are merged in place before the search is told of each merge.</param>
    /// <param name="original">The starting mixture, which is made only if it is asked for.</param>
    /// <param name="run">The threads and the cancellation, and the progress of the first pricing.</param>
    public abstract IMergeSearch? Open(Survivors survivors, Func<Mixture> original, RunOptions run);
}
