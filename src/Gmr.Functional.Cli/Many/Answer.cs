using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>What a verb made of one series: its usual output in the format asked for, or an error.</summary>
internal sealed record Answer(SeriesGroup Group, byte[] Output, string? Error, List<string> Notices)
{
    public string Name => Group.Name;

    public Finding? Finding { get; init; }

    public SavedState? Saved { get; init; }

    /// <summary>A failure before the series was read, which is therefore the options' and would befall every series.</summary>
    public GmrException? UsageFault { get; init; }

    /// <summary>Runs a verb on one series, on this thread alone and with its own streams.</summary>
    public static Answer Of(Verb verb, SeriesModels models, SeriesGroup group, SavedState? from, bool wantsEvents)
    {
        Member member = new(group, wantsEvents) { Saved = from };
        List<string> notices = [];
        Request? request = null;
        try
        {
            request = models.RequestFor(group.Name);
            byte[] output = Capture(verb.Run, request.For(member, notices), Flag.Output);
            return new(group, output, null, notices) { Finding = wantsEvents ? Find(request, member) : null, Saved = member.Saved };
        }
        catch (GmrException failure)
        {
            bool isOfUsage = request is not null && !member.IsReached;
            return new(group, [], Remark.ForCommand(failure), notices) { UsageFault = isOfUsage ? failure : null };
        }
    }

    /// <summary>The picture that <c>--plot</c> would give of this series alone.</summary>
    public static byte[] Picture(Verb verb, Request request, SeriesGroup group, SavedState? from) =>
        Capture(verb.Run, request.For(new(group, wantsEvents: false) { Saved = from }, [], Flag.Plot), Flag.Plot);

    private static byte[] Capture(Action<Request, Outputs> run, Request request, string flag)
    {
        using MemoryStream bytes = new();
        using Outputs outputs = Outputs.Only(flag, bytes, request.Terminal);
        run(request, outputs);
        return bytes.ToArray();
    }

    /// <summary>A verb that has not looked for events leaves that to <c>smooth</c>, whose failure costs only the rank.</summary>
    private static Finding? Find(Request request, Member member)
    {
        try
        {
            if (member.Events is null)
            {
                Capture(SmoothVerb.Run, request.For(member, []), Flag.Output);
            }

            return Finding.Of(member.Series!, member.Events ?? []);
        }
        catch (GmrException)
        {
            return null;
        }
    }
}
