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
        return source.Open(Kind).Object([Key], TakeStates).Required<OrderedDictionary<string, SavedState>>(Key);

        object TakeStates(ref JsonCursor json, string key)
        {
            string place = $"{source.Name}, {key}";
            OrderedDictionary<string, SavedState> states =
                json.AtObject ? [] : throw new GmrException(place, "needs an object with a checkpoint under each series' name");
            while (json.NextKey(out _) is string name)
            {
                if (!states.TryAdd(name, CheckpointFile.Take(ref json, modelOf(name), options)))
                {
                    throw new GmrException(place, $"the series {Quoted.Text(name)} appears twice");
                }
            }

            return states;
        }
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
