using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>One series among many. A verb reads it in place of the file, and leaves here what the whole run needs to know.</summary>
internal sealed class Member(SeriesGroup group, bool wantsEvents)
{
    public SeriesGroup Group => group;

    public bool WantsEvents => wantsEvents;

    /// <summary>Whether the verb got as far as reading it.</summary>
    public bool IsReached { get; private set; }

    /// <summary>Null until the verb has read it.</summary>
    public Series? Series { get; private set; }

    /// <summary>Null unless the verb has looked for them.</summary>
    public IReadOnlyList<SeriesEvent>? Events { get; set; }

    /// <summary>The state that a filter starts from, if it resumes, and then the one that it ends with.</summary>
    public SavedState? Saved { get; set; }

    public Series Read(SeriesOptions options)
    {
        IsReached = true;
        return Series = group.Read(options, notice => notice.InCommand, earlier: []);
    }
}
