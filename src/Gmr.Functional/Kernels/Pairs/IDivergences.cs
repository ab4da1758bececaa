namespace Gmr.Functional.Kernels;

/// <summary>The quantities from which the criteria are made, in one form for one dimension and one for any.</summary>
internal unsafe interface IDivergences<T>
    where T : unmanaged, ILanes<T>
{
    static abstract bool IsUnivariate { get; }

    /// <summary>B = ½ (w ln det V − a ln det Σ₁ − b ln det Σ₂).</summary>
    static abstract T Runnalls(T* one, T* many, PairScratch<T>* scratch);

    /// <summary>1 + χ², or infinity where the integral does not exist.</summary>
    static abstract T PearsonRatio(T* one, T* many, PairScratch<T>* scratch);

    /// <summary>min(B, w ln(1 + χ²)).</summary>
    static abstract T Bound(T* one, T* many, PairScratch<T>* scratch);

    /// <summary>tr(Σ₁⁻¹Σ₂ + Σ₂⁻¹Σ₁) + δ'(Σ₁⁻¹ + Σ₂⁻¹)δ.</summary>
    static abstract T SymmetricKl(T* one, T* many, PairScratch<T>* scratch);

    static abstract T RunnallsFloor(T* one, T* many, PairScratch<T>* scratch);

    /// <summary>At most wχ².</summary>
    static abstract T PearsonFloor(T* one, T* many, PairScratch<T>* scratch);

    static abstract T BoundFloor(T* one, T* many, PairScratch<T>* scratch);
}
