using Gmr.Functional.IO;
using Gmr.Functional.Plots;

namespace Gmr.Functional.Cli;

/// <summary>How a run on many series went. It keeps only the few whose events matter most, and the first that failed.</summary>
internal sealed class Overview(Request request, string idName, bool isRanked)
{
    private const int SeriesListed = 20;
    private const int SeriesDrawn = 12;
    private const int NoticesSaid = 20;

    private readonly List<Answer> leaders = [];
    private readonly List<Answer> failures = [];
    private int count;
    private int withEvents;
    private int notices;

    public int Failed { get; private set; }

    private string Headline
    {
        get
        {
            string found = isRanked ? $": {(withEvents == 0 ? "none" : withEvents)} with events" : "";
            return $"{count} series in {Words.Label(Path.GetFileName(request.SourceName))}, by {Words.Label(idName)}{found}"
                + (Failed == 0 ? "." : $"; {Failed} failed.");
        }
    }

    private List<string[]> Ranking =>
    [
        [Words.Label(idName), "time", "greatest event", "probability", "events", "importance"],
        .. leaders.Where(answer => answer.Finding is not null).Select(answer => Row(answer.Name, answer.Finding!)),
    ];

    private string RankingTitle => $"{(withEvents > SeriesListed ? $"The {SeriesListed}" : "Those")} whose events matter most";

    public void Add(Answer answer)
    {
        count++;
        foreach (string notice in answer.Notices.Where(_ => ++notices <= NoticesSaid))
        {
            Say(answer, notice);
        }

        if (answer.Error is not null)
        {
            Say(answer, answer.Error);
            if (++Failed <= SeriesListed)
            {
                failures.Add(answer);
            }

            return;
        }

        withEvents += answer.Finding is null ? 0 : 1;
        int place = leaders.FindIndex(other => (other.Finding?.Score ?? -1) < answer.Finding?.Score);
        leaders.Insert(place < 0 ? leaders.Count : place, answer with { Output = [] });
        if (leaders.Count > SeriesListed)
        {
            leaders.RemoveAt(SeriesListed);
        }
    }

    public void Finish()
    {
        if (notices > NoticesSaid)
        {
            request.Terminal.Say($"and {notices - NoticesSaid} more notices; {Flag.Format} json has each series' own");
        }
    }

    public void WriteText(TextWriter text)
    {
        text.WriteLine(Headline);
        if (withEvents > 0)
        {
            text.WriteLine($"\n{RankingTitle}, beside their own usual moves:");
            Words.Table(text, Ranking);
        }
    }

    /// <summary>Answers <c>--plot</c> with the first of the ranking, and <c>--report</c> with its head.</summary>
    public void Draw(Outputs outputs, Func<SeriesGroup, byte[]> picture)
    {
        List<Figure> figures =
        [
            .. leaders.Take(request.Has(Flag.Report) ? SeriesDrawn : 1).AsParallel().AsOrdered()
                .WithDegreeOfParallelism(Math.Min(request.Threads, SeriesDrawn))
                .Select(answer => Drawn(answer, picture)).OfType<Figure>(),
        ];
        if (request.Has(Flag.Plot))
        {
            outputs.WriteFile(Flag.Plot, figures.Count > 0 ? figures[0].Svg : throw new GmrException(Flag.Plot, "has no series to draw"));
        }

        if (request.Has(Flag.Report))
        {
            outputs.WriteFile(Flag.Report, Report(figures).Html);
        }
    }

    private static string[] Row(string name, Finding found) =>
        [Words.Label(name), found.Time, found.What, found.Probability, $"{found.Count}", Words.Ratio(found.Score)];

    private static Figure? Drawn(Answer answer, Func<SeriesGroup, byte[]> picture)
    {
        try
        {
            return new(answer.Name, Terminal.Utf8.GetString(picture(answer.Group)));
        }
        catch (GmrException)
        {
            // The series has its answer, and the others must not lose theirs for want of its picture.
            return null;
        }
    }

    private void Say(Answer answer, string message)
    {
        string place = answer.Group.Place;
        request.Terminal.Say(message.Contains(place, StringComparison.Ordinal) ? message : $"{place}: {message}");
    }

    private Page Report(List<Figure> figures)
    {
        Page page = new Page(Path.GetFileName(request.SourceName)).Paragraph(Headline);
        if (withEvents > 0)
        {
            page = page.Heading(RankingTitle)
                .Paragraph("An event is judged beside its own series' usual moves, and a shift counts for more than an outlier.")
                .Table(Ranking[0], Ranking.Skip(1));
        }

        page = figures.Aggregate(page, (before, figure) => before.Heading(figure.Title).Figures("", figure));
        if (count - Failed > figures.Count)
        {
            page = page.Paragraph($"{count - Failed - figures.Count} more series are not drawn.");
        }

        string title = Failed > failures.Count ? $"The first {failures.Count} that failed" : "Those that failed";
        return Failed == 0 ? page : page.Heading(title).Paragraph(string.Join('\n', failures.Select(answer => answer.Error)));
    }
}
