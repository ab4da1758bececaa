namespace Gmr.Functional.IO;

/// <summary>
/// What to do about times that fit no calendar. It offers to take rows as steps only where they are nearly even ones.
/// </summary>
internal sealed class Advice(List<Instant> times, TimeStyle style, RowSource source)
{
    public const string Irregular = "--irregular makes each step as long as the times say";

    private const string RowsAsSteps = "--rows-as-steps takes each row as the next step";

    public string ForRepeats()
    {
        if (source.IdColumn() is string column)
        {
            return $"the table seems to hold several series, which --by {(column.Contains(' ') ? Quoted.Text(column) : column)} "
                + "takes one by one";
        }

        return "remove or merge the repeats, or say --irregular if they are readings taken at one time";
    }

    public string ForDisorder()
    {
        if (source.IdColumn() is not null)
        {
            return ForRepeats();
        }

        if (style.IsDated)
        {
            return "sort the rows, and write years with four digits";
        }

        return IsCycle() ? $"sort the rows, or if the count starts again there, {RowsAsSteps}" : "sort the rows";
    }

    public string ForUnevenness()
    {
        double[] gaps = [.. times.Zip(times.Skip(1), (from, to) => to.Value - from.Value).Order()];
        if (source.IdColumn() is not null && gaps is [0, ..])
        {
            return ForRepeats();
        }

        double median = gaps.Length == 0 ? 0 : gaps[gaps.Length / 2];
        bool isNearlyEven = gaps.Length > 1 && gaps[0] > 0.5 * median && gaps[^1] <= 1.5 * median;
        return isNearlyEven ? $"{Irregular}, and {RowsAsSteps}" : Irregular;
    }

    /// <summary>Whether the numbers go up by one, but for starting again.</summary>
    private bool IsCycle() =>
        times.Zip(times.Skip(1), (from, to) => to.Number - from.Number == 1 || (to.Number is 0 or 1 && from.Number > 2))
            .All(fits => fits);
}
