namespace Gmr.Functional.IO;

/// <summary>What settles a series file that could be read in more than one way. Each is found from the file if it is not given.</summary>
public sealed record SeriesOptions
{
    /// <summary>The column that labels the steps, by name or by number from 1, or "none" (<c>--time</c>).</summary>
    public string? Time { get; init; }

    /// <summary>The columns of the observation, by name or by number from 1 (<c>--columns</c>).</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>What separates cells; a space stands for any run of blanks (<c>--delimiter</c>).</summary>
    public char? Delimiter { get; init; }

    /// <summary>A point or a comma; the other one then groups thousands (<c>--decimal</c>).</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether 01/02/2024 is the first of February (<c>--dates dmy</c>) or the second of January (<c>--dates mdy</c>).</summary>
    public bool? DayFirst { get; init; }

    /// <summary>Whether a blank line in a single column is a missing step or nothing (<c>--blank-lines</c>).</summary>
    public bool? BlankLinesAreMissing { get; init; }

    /// <summary>Takes each row as the next step, whatever its time says (<c>--rows-as-steps</c>).</summary>
    public bool RowsAsSteps { get; init; }

    /// <summary>A further spelling of a missing value, such as -999 (<c>--missing</c>).</summary>
    public string? Missing { get; init; }

    /// <summary>The name of a text encoding, such as windows-1251 (<c>--encoding</c>).</summary>
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook, by name (<c>--sheet</c>).</summary>
    public string? Sheet { get; init; }

    /// <summary>A row is a step as long as its time says: gaps stay as they are, and a time may repeat (<c>--irregular</c>).</summary>
    public bool Irregular { get; init; }

    /// <summary>The columns that explain the series and are not observed, by name or by number from 1 (<c>--regressors</c>).</summary>
    public IReadOnlyList<string>? Regressors { get; init; }

    /// <summary>
    /// The periods of the seasons to be fitted, or none if they are yet to be chosen (<c>--seasonal</c>, <c>--auto</c>). Given this,
    /// a daily season follows the local clock, and closed days and hours are no steps unless the periods count them.
    /// <see cref="Series.InSteps"/> then gives each period in steps.
    /// </summary>
    public IReadOnlyList<double>? Seasons { get; init; }

    /// <summary>
    /// How many values a step should have, which the command knows from its model. With 1, a table that has a row for each year
    /// and a column for each month is one series.
    /// </summary>
    public int? Dimension { get; init; }

    /// <summary>A time before the one above it is refused, where it would otherwise be sorted into place.</summary>
    internal bool RefusesDisorder { get; init; }

    /// <summary>The column, or the columns with commas between, whose value says which series a row belongs to.</summary>
    internal string? By { get; init; }

    /// <summary>The series that have a saved model or state, whose spelling of a name stands.</summary>
    internal IReadOnlyList<string> KnownNames { get; init; } = [];

    /// <summary>The last labels before this file, which show its style and spacing, and any gap before it.</summary>
    internal IReadOnlyList<string> After { get; init; } = [];

    /// <summary>How many steps came before this file, for numbering rows that have no time.</summary>
    internal long StepsBefore { get; init; }
}
