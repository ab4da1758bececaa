namespace Gmr.Functional.IO;

/// <summary>A table that is being read: what messages call it, what settles its ambiguities, and who hears its notices.</summary>
internal record TableInput(string Name, SeriesOptions Options, Action<Remark> Notify)
{
    public static TableInput OfCommand(string name, SeriesOptions options, Action<string> say) =>
        new(name, options, notice => say(notice.InCommand));

    public void Tell(string notice, FormattableString? hint = null) => Notify(new($"{Name}: {notice}", hint));

    public void Tell(long line, string notice, FormattableString? hint = null) => Notify(new($"{Name}, line {line}: {notice}", hint));

    /// <summary>A notice that goes on from the name, as "runs newest first" does.</summary>
    public void TellThatIt(string does, FormattableString? hint = null) => Notify(new($"{Name} {does}", hint));

    public GmrException Fault(string cause, FormattableString? hint = null) => new Remark(cause, hint).At(Name);

    public GmrException Fault(long line, string cause, FormattableString? hint = null) =>
        new Remark(cause, hint).At($"{Name}, line {line}");
}
