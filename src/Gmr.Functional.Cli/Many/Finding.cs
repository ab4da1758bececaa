using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>The event of a series that matters most, in words, and how many events the series has.</summary>
internal sealed record Finding(double Score, string Time, string What, string Probability, int Count)
{
    public static Finding? Of(Series series, IReadOnlyList<SeriesEvent> events)
    {
        (SeriesEvent? greatest, double score) = Importance.Greatest(series, events);
        if (greatest is null)
        {
            return null;
        }

        static string Signed(double size) => (size > 0 ? "+" : "") + Words.Number(size, Math.Abs(size));
        string size = Words.Coordinates(greatest.Size.Count, column => Signed(greatest.Size[column]));
        string what = $"{greatest.Kind.ToString().ToLowerInvariant()} of {size}";
        return new(score, EventWords.When(greatest, series.Labels), what, Words.Percent(greatest.Probability), events.Count);
    }
}
