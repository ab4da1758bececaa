namespace Gmr.Functional.IO;

/// <summary>How a time column is written. <see cref="TimeStyles"/> finds the one that reads a file.</summary>
internal abstract class TimeStyle
{
    /// <summary>Whether its times are dates. If not, they are numbers.</summary>
    public abstract bool IsDated { get; }

    /// <summary>Whether its times are hours of the day with no date, which start again at midnight.</summary>
    public virtual bool IsClock => false;

    /// <summary>How many of its numbers make a year, if they count parts of years.</summary>
    public virtual double? PerYear => null;

    /// <summary>Null if the label is not of this style.</summary>
    public abstract Instant? Parse(string label);

    /// <summary>A time written as a neighbouring label is.</summary>
    public abstract string Format(Instant time, string like);

    public bool Reads(string label) => Parse(label) is not null;
}
