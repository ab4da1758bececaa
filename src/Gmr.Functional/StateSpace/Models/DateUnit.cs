namespace Gmr.Functional;

/// <summary>What counts as one unit of a continuous model's time when the readings are stamped with dates or clock times.</summary>
public enum DateUnit
{
    /// <summary>86,400 seconds.</summary>
    Day,

    /// <summary>3,600 seconds.</summary>
    Hour,

    /// <summary>60 seconds.</summary>
    Minute,

    /// <summary>One second.</summary>
    Second,
}
