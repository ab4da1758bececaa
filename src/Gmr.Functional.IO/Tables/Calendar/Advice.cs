namespace Gmr.Functional.IO;

/// <summary>What to do about times that fit no calendar. It offers to take rows as steps only where they are nearly even.</summary>
internal sealed class Advice(List<Instant> times, TimeStyle style, RowSource source)
{
    public static FormattableString Irregular => $"{Setting.Irregular} makes each step as long as the times say";

    private static FormattableString RowsAsSteps => $"{Setting.RowsAsSteps} takes each row as the next step";

    public FormattableString ForRepeats()
    {
        if (source.IdColumn() is string column)
        {
            string quoted = column.Contains(' ') ? Quoted.Text(column) : column;
            return $"the table seems to hold several series, which {Setting.By} {quoted} takes one by one";
        }

        return $"remove or merge the repeats, or say {Setting.Irregular} if they are readings taken at one time";
    }

    public FormattableString ForDisorder()
    {
        if (source.IdColumn() is not null)
        {
            return ForRepeats();
        }

        if (style.IsDated)
        {
            return $"sort the rows, and write years with four digits";
        }

        return IsCycle() ? (FormattableString)$"sort the rows, or if the count starts again there, {RowsAsSteps}" : $"sort the rows";
    }

    public FormattableString ForUnevenness()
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
