namespace Gmr.Functional;

/// <summary>The combinator that the filter, the backward pass and the fixed-lag smoother are written with.</summary>
internal static class Sequence
{
    /// <summary>A lazy step for each item, each made from the state that the step before it left. It may be enumerated again.</summary>
    public static IEnumerable<TStep> Scan<TItem, TState, TStep>(
        IEnumerable<TItem> items, TState start, Func<TState, TItem, TStep> step, Func<TStep, TState> stateAfter)
    {
        TState state = start;
        foreach (TItem item in items)
        {
            TStep made = step(state, item);
            state = stateAfter(made);
            yield return made;
        }
    }
}
