namespace Gmr.Functional.IO;

/// <summary>One step. A skipped time that was filled in has the line of the row after it.</summary>
internal sealed record SeriesRow(string Label, Instant Time, ImmutableVector Observation, long Line);

/// <summary>A time as it was read: a date, or else a number.</summary>
internal readonly record struct Instant(double Number, DateTimeOffset Date);

/// <summary>A row of a file, as text. A blank line has no cells.</summary>
internal sealed record TextRow(long Line, string[] Cells)
{
    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
