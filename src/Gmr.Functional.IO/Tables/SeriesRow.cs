namespace Gmr.Functional.IO;

/// <summary>One step. A skipped time that was filled in has the line of the row after it.</summary>
internal sealed record SeriesRow(string Label, Instant Time, ImmutableVector Observation, long Line)
{
    /// <summary>Null unless some were asked for.</summary>
    public ImmutableVector? Regressors { get; init; }
}

/// <summary>A time as it was read: a date, or else a number.</summary>
internal readonly record struct Instant(double Number, DateTimeOffset Date)
{
    /// <summary>The number, or for a date the days since the start of 1970 in UTC.</summary>
    public double Value => Date == default ? Number : (Date - DateTimeOffset.UnixEpoch).TotalDays;

    /// <summary>The days since a Monday, by the local clock.</summary>
    public long Day => Date.Ticks / TimeSpan.TicksPerDay;

    public static int Order(Instant left, Instant right) =>
        left.Number != right.Number ? left.Number.CompareTo(right.Number) : Math.Sign(left.Date.CompareTo(right.Date));
}

/// <summary>A row of a file, as text. A blank line has no cells.</summary>
internal sealed record TextRow(long Line, string[] Cells)
{
    /// <summary>Which cells a workbook holds as numbers, whose text therefore has a decimal point whatever the other cells have.</summary>
    public bool[]? Typed { get; init; }

    public int Filled => Cells.Length - Cells.AsSpan().Count("");

    /// <summary>As a message quotes it.</summary>
    public string Shown => Quoted.Text(string.Join(' ', Cells).Trim());

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool IsTyped(int column) => Typed is not null && column < Typed.Length && Typed[column];
}
