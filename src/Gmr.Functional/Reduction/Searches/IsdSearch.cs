using Gmr.Functional.Kernels;

namespace Gmr.Functional;

/// <summary>
/// With e = g − f so far, and Δ a pair less its merge, the cost is |e|² + 2⟨e, Δ⟩ + |Δ|². A merge adds its own Δ to e,
/// so a pair that it does not touch is brought up to date with three cosines, whatever the size of the mixture.
/// </summary>
internal sealed class IsdSearch : IMergeSearch
{
    private const int MostComponents = 2048;

    /// <summary>Costs that agree to this share of their terms are tied.</summary>
    private const double Rounding = 2e-15;

    private readonly RunOptions run;
    private readonly double logUnit, logArea;
    private readonly double[] scratch;
    private readonly List<int> labels;
    private readonly Term[] components;

    /// <summary>By the higher label, then the lower. Null where the merge has no density.</summary>
    private readonly Candidate?[][] candidates;

    /// <summary>The terms of e.</summary>
    private readonly List<Term> error = [];
    private double squaredError;
    private bool hasLostDensity;

    public IsdSearch(Packed records, double logArea, RunOptions run)
    {
        (int count, int size) = (records.Count, records.Dimension);
        int most = (int)Math.Min(MostComponents, Math.Min(Math.Cbrt(Bump.MostCosines(size)), Math.Sqrt(Limits.Numbers / records.Stride)));
        if (count > most)
        {
            throw new GmrException(
                "criterion", $"isd takes at most {most} components in dimension {size}, not {count}; reduce with another criterion first");
        }

        Bump[] bumps = [.. Enumerable.Range(0, count).Select(label => Bump.Of(records[label], size)!)];
        (this.run, this.logArea, logUnit, scratch) = (run, logArea, bumps.Max(bump => bump.LogLength), new double[records.Stride]);
        (labels, components, candidates) = ([.. Enumerable.Range(0, count)], Array.ConvertAll(bumps, Scaled), new Candidate?[count][]);
        for (int second = 0; second < count; second++)
        {
            run.Reached((double)second * second / count / count);
            candidates[second] = [.. Enumerable.Range(0, second).Select(first => Price(first, second, 0))];
        }
    }

    public Pick Cheapest()
    {
        (Pick best, double bar) = (Pick.None, double.PositiveInfinity);
        foreach ((int first, int second, Candidate candidate) in Pairs())
        {
            double rounding = Rounding * candidate.Merged.Length * candidate.Merged.Length;
            if (candidate.Increase < bar)
            {
                (best, bar) = (new(first, second, candidate.Increase), candidate.Increase - rounding);
            }
        }

        // A cost too large for a double must not read as a pair left out.
        double cost = Math.Exp(Math.Log(Math.Max(squaredError + best.Cost, 0)) + (2 * logUnit) - logArea);
        return best.First < 0 ? best : best with { Cost = Math.Min(cost, double.MaxValue) };
    }

    public void Merge(int first, int second)
    {
        if (hasLostDensity || candidates[second][first] is not Candidate made)
        {
            hasLostDensity = true;
            return;
        }

        Term[] change = [components[first], components[second], made.Merged.Negated];
        foreach (Term term in change)
        {
            if (!error.Remove(term.Negated))
            {
                error.Add(term);
            }
        }

        (squaredError, components[first]) = (squaredError + made.Increase, made.Merged);
        labels.Remove(second);
        double[] alongChange = new double[components.Length];
        labels.ForEach(label => alongChange[label] = Product(components[label], change));
        foreach ((int one, int other, Candidate candidate) in Pairs().Where(pair => pair.First != first && pair.Second != first))
        {
            candidate.Increase += 2 * (alongChange[one] + alongChange[other] - Product(candidate.Merged, change));
        }

        Term[] terms = [.. error];
        double mergedAlongError = Product(made.Merged, terms);
        foreach (int label in labels.Where(label => label != first))
        {
            (int lower, int higher) = (Math.Min(label, first), Math.Max(label, first));
            candidates[higher][lower] = Price(lower, higher, mergedAlongError + Product(components[label], terms), terms);
        }
    }

    private IEnumerable<(int First, int Second, Candidate Candidate)> Pairs()
    {
        for (int index = 0; index < labels.Count && !hasLostDensity; index++)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            for (int other = index + 1; other < labels.Count; other++)
            {
                if (candidates[labels[other]][labels[index]] is Candidate candidate)
                {
                    yield return (labels[index], labels[other], candidate);
                }
            }
        }
    }

    private Candidate? Price(int first, int second, double pairAlongError, params ReadOnlySpan<Term> errorTerms)
    {
        (Term one, Term other) = (components[first], components[second]);
        if (one.Bump.Merge(other.Bump) is not Bump bump)
        {
            return null;
        }

        Term merged = Scaled(bump);
        double squares = (one.Length * one.Length) + (other.Length * other.Length) + (merged.Length * merged.Length);
        double own = squares + (2 * (Product(one, other) - Product(merged, one, other)));
        return new(merged) { Increase = (own < Rounding * squares ? 0 : own) + (2 * (pairAlongError - Product(merged, errorTerms))) };
    }

    private Term Scaled(Bump bump) => new(bump, Math.Exp(bump.LogLength - logUnit));

    private double Product(Term term, params ReadOnlySpan<Term> others)
    {
        double sum = 0;
        foreach (Term other in others)
        {
            sum += other.Length * term.Bump.Cosine(other.Bump, scratch);
        }

        return term.Length * sum;
    }

    /// <summary>A component with a signed length, in units of the longest original one.</summary>
    private readonly record struct Term(Bump Bump, double Length)
    {
        public Term Negated => new(Bump, -Length);
    }

    private sealed class Candidate(Term merged)
    {
        public Term Merged => merged;

        /// <summary>2⟨e, Δ⟩ + |Δ|².</summary>
        public double Increase { get; set; }
    }
}
