namespace Gmr.Functional.Cli;

/// <summary><c>--lag</c>: a filter's steps, each answered once that many more rows have come.</summary>
internal static class Lag
{
    private const int Longest = 100_000;

    public static int? Of(Request request) => request.Whole(Flag.Lag, 0, Longest);

    /// <summary>The filter's step at the time of an estimate.</summary>
    public static FilterStep Forward(IStateEstimate step) => step as FilterStep ?? ((SmoothedStep)step).Forward;

    /// <summary>
    /// Lazily. The rows that wait when a bad one comes are answered from what there is, before its fault is thrown.
    /// </summary>
    public static IEnumerable<(string Label, IStateEstimate Step)> Apply(
        int? lag, IEnumerable<(string Label, FilterStep Step)> rows) =>
        lag is null or 0 ? rows.Select(row => (row.Label, (IStateEstimate)row.Step)) : Lagged(lag.Value, rows);

    private static IEnumerable<(string Label, IStateEstimate Step)> Lagged(
        int lag, IEnumerable<(string Label, FilterStep Step)> rows)
    {
        Queue<string> labels = [];
        GmrException? fault = null;
        using IEnumerator<(string Label, FilterStep Step)> cursor = rows.GetEnumerator();
        foreach (SmoothedStep step in UpToAFault().SmoothWithLag(lag))
        {
            yield return (labels.Dequeue(), step);
        }

        if (fault is not null)
        {
            throw fault;
        }

        IEnumerable<FilterStep> UpToAFault()
        {
            while (TryAdvance())
            {
                labels.Enqueue(cursor.Current.Label);
                yield return cursor.Current.Step;
            }
        }

        bool TryAdvance()
        {
            try
            {
                return cursor.MoveNext();
            }
            catch (GmrException failure)
            {
                fault = failure;
                return false;
            }
        }
    }
}
