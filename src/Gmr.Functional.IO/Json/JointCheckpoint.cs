namespace Gmr.Functional.IO;

/// <summary>A filter's state, and the labels of its last steps if the command saved them.</summary>
internal sealed record SavedState(FilterState State, IReadOnlyList<string> Times);

/// <summary>The checkpoints of many series in one file, so that they are saved together or not at all.</summary>
internal static class JointCheckpoint
{
    public const string Key = "states";
    public const string Kind = "checkpoint of many series";

    public static OrderedDictionary<string, SavedState> From(
        JsonSource source, Func<string, StateSpaceModel> modelOf, FilterOptions options)
    {
        JsonCursor json = source.Open(Kind);
        JsonKeys keys = json.Object(Key);
        OrderedDictionary<string, SavedState>? states = null;
        while (json.NextKey(keys) is not null)
        {
            states = [];
            if (!json.AtObject)
            {
                throw new GmrException($"{source.Name}, {Key}", "needs an object with a checkpoint under each series' name");
            }

            while (json.NextAnyKey() is string name)
            {
                if (!states.TryAdd(name, CheckpointFile.Take(ref json, source.Name, modelOf(name), options)))
                {
                    throw new GmrException($"{source.Name}, {Key}", $"the series {Quoted.Text(name)} appears twice");
                }
            }
        }

        return states ?? throw keys.Missing(Key);
    }

    public static void Put(
        JsonSink json, IEnumerable<KeyValuePair<string, SavedState>> states, Func<string, StateSpaceModel> modelOf, FilterOptions options)
    {
        json.NeedVersion(2);
        json.Object(Key, all =>
        {
            foreach ((string name, SavedState saved) in states)
            {
                all.Object(name, one => CheckpointFile.Put(one, saved.State, modelOf(name), options, saved.Times));
            }
        });
    }
}
