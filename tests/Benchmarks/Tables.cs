using static Gmr.Functional.Benchmarks.Markdown;

namespace Gmr.Functional.Benchmarks;

/// <summary>Prints the tables of speed, and counts the required figures that are missed.</summary>
internal sealed class Tables
{
    private static readonly (Work Work, double Required, double Goal)[] Targets =
    [
        (new Reduce(64, 1), 10, 30), (new Reduce(256, 1), 50, 200), (new Reduce(1024, 1), 200, 2000),
        (new Reduce(256, 4), 12, 100), (new Reduce(256, 13), 5, 50),
        (new Scan(500, 16), 2.5, 10), (new Scan(500, 128), 20, 150),
    ];

    public int Missed { get; private set; }

    public void AgainstTheBaseline()
    {
        Heading("Job", "C++, ms", "Ours, ms", "Times faster", "Required", "Goal", "`bound` / `runnalls`", "`pearson` / `runnalls`");
        foreach (var (work, required, goal) in Targets)
        {
            var (baseline, ours, most) = (Baseline.Time(work), Time(work), work is Reduce { Dimension: > 1 } ? 8 : 5);
            Row(work, baseline, ours, AtLeast(baseline / ours, required), required, goal,
                AtMost(Timing.Ratio(work with { Criterion = "bound" }, work), most), AtMost(Timing.Ratio(work with { Criterion = "pearson" }, work), most));
        }
    }

    public void Growth()
    {
        Heading("Larger job", "Against", "Ratio, `runnalls`", "Ratio, `bound`", "At most", "Goal");
        (Work Work, Work Against, double Most, double Goal)[] ratios =
        [
            (new Scan(500, 16, Smooths: true), new Scan(500, 16), 4, 2), (new Scan(500, 128, Smooths: true), new Scan(500, 128), 4, 2),
            (new Reduce(1024, 1), new Reduce(512, 1), 4.6, 2.5), (new Reduce(4096, 1), new Reduce(2048, 1), 4.6, 2.5),
            (new Reduce(1024, 4), new Reduce(512, 4), 4.6, 2.5), (new Reduce(512, 13), new Reduce(256, 13), 4.6, 2.5),
            (new Scan(500, 32), new Scan(500, 16), 4.6, 2.5), (new Scan(500, 128), new Scan(500, 64), 4.6, 2.5),
            (new Scan(5000, 16), new Scan(500, 16), 11, 10),
        ];
        foreach (var (work, against, most, goal) in ratios)
        {
            string Ratio(string criterion) => AtMost(Timing.Ratio(work with { Criterion = criterion }, against with { Criterion = criterion }), most);
            Row(work, against, Ratio("runnalls"), Ratio("bound"), most, goal);
        }
    }

    public static void Dimensions()
    {
        string[] names = ["runnalls", "bound", "pearson", "kitagawa", "salmond"];
        Heading(["Job, ms", .. names.Select(name => $"`{name}`")]);
        foreach (int dimension in new[] { 1, 2, 4, 6, 13 })
        {
            Row([new Reduce(256, dimension), .. names.Select(name => (object)Time(new Reduce(256, dimension, name)))]);
        }
    }

    public static void Allocation()
    {
        Heading("Call", "Bytes allocated for each merge or step");
        foreach (var work in new Work[] { new Reduce(1024, 1), new Reduce(256, 13), new Scan(500, 16), new Scan(500, 128), new Scan(500, 16, Smooths: true) })
        {
            Row(work, Timing.Of(work).Bytes / (work is Reduce reduce ? reduce.Count * 7 / 8 : ((Scan)work).Length));
        }
    }

    public static void Threads()
    {
        Heading("Job, `bound`", "One thread, ms", "Two, ms", "Same answer");
        foreach (var work in new Work[] { new Reduce(4096, 4, "bound"), new Reduce(1024, 13, "bound"), new Scan(500, 128, true, "bound") })
        {
            var (one, two) = (Timing.Of(work), Timing.Of(work with { Threads = 2 }));
            Row(work, one.Milliseconds, two.Milliseconds, one.Check == two.Check ? "yes" : throw new InvalidOperationException($"{work}: threads changed the answer"));
        }
    }

    private static double Time(Work work) => Timing.Of(work).Milliseconds;

    private string AtLeast(double value, double least) => Judged(value, value >= least);

    private string AtMost(double value, double most) => Judged(value, value <= most);

    private string Judged(double value, bool met)
    {
        Missed += met ? 0 : 1;
        return met ? Figure(value) : $"**{Figure(value)}, missed**";
    }
}
