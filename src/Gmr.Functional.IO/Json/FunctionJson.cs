namespace Gmr.Functional.IO;

/// <summary>A built-in sensor or motion as an object with a <c>kind</c>. A list of sensors is a group.</summary>
internal static class FunctionJson
{
    private const string RangeAndBearing = "range-bearing", BearingOnly = "bearing", Linear = "linear", Turn = "coordinated-turn";

    public static StateFunction TakeSensor(ref JsonCursor json) => json.AtObject
        ? Take(ref json, RangeAndBearing, BearingOnly, Linear)
        : new SensorGroup(json.List("sensors", static (ref item) => Take(ref item, RangeAndBearing, BearingOnly, Linear)));

    public static StateFunction TakeMotion(ref JsonCursor json) => Take(ref json, Turn);

    /// <exception cref="GmrException">It is a function of the caller's own.</exception>
    public static void Put(JsonSink json, string key, StateFunction function)
    {
        if (function is SensorGroup group)
        {
            json.Objects(key, group.Sensors, sensor => PutKeys(json, key, sensor));
        }
        else
        {
            json.Object(key, inner => PutKeys(inner, key, function));
        }
    }

    /// <summary>A built-in function's kind, the coordinates that it names, and its origin or period; null for any other.</summary>
    public static (string Kind, ImmutableVector Coordinates, ImmutableVector Numbers)? Describe(StateFunction function)
    {
        return function switch
        {
            RangeBearing radar => (RangeAndBearing, [radar.X, radar.Y], [radar.OriginX, radar.OriginY]),
            Bearing passive => (BearingOnly, [passive.X, passive.Y], [passive.OriginX, passive.OriginY]),
            CoordinatedTurn turn => (Turn, [turn.X, turn.VelocityX, turn.Y, turn.VelocityY, turn.TurnRate], [turn.Period]),
            _ => null,
        };
    }

    private static void PutKeys(JsonSink json, string key, StateFunction function)
    {
        if (function is LinearFunction linear)
        {
            json.Text("kind", Linear);
            StepwiseJson.PutMatrix(json, "H", linear.Matrix);
            return;
        }

        (string kind, ImmutableVector coordinates, ImmutableVector numbers) = Describe(function)
            ?? throw new GmrException(key, "is a function of your own, which a file cannot hold; keep the model in code");
        json.Text("kind", kind);
        json.Vector("coordinates", coordinates);
        if (kind == Turn)
        {
            json.Number("period", numbers[0]);
        }
        else
        {
            json.Vector("origin", numbers);
        }
    }

    private static StateFunction Take(ref JsonCursor json, params string[] kinds)
    {
        JsonKeys keys = json.Object("kind", "coordinates", "origin", "period", "H");
        Dictionary<string, object> given = [];
        while (json.NextKey(keys) is string key)
        {
            given[key] = key switch
            {
                "kind" => json.Text(),
                "period" => json.Number(),
                "H" => StepwiseJson.Take(ref json, isOffset: false),
                _ => (object)json.Vector(),
            };
        }

        string kind = given.Remove("kind", out object? named) ? (string)named : throw keys.Missing("kind");
        if (Array.IndexOf(kinds, kind) < 0)
        {
            throw keys.Blame(
                new("kind", $"must be {string.Join(" or ", kinds.Select(known => $"\"{known}\""))}, not {Quoted.Text(kind)}"));
        }

        StateFunction function = Build(kind, given, keys);
        return given.Count == 0 ? function : throw keys.Blame(new(given.Keys.First(), $"is no key of the kind \"{kind}\""));
    }

    /// <summary>Takes the keys that it uses out of <paramref name="given"/>.</summary>
    private static StateFunction Build(string kind, Dictionary<string, object> given, JsonKeys keys)
    {
        object? Use(string key) => given.Remove(key, out object? value) ? value : null;

        if (kind == Linear)
        {
            return new LinearFunction((Stepwise?)Use("H") ?? throw keys.Missing("H"));
        }

        if (kind == Turn)
        {
            int[] state = Indices((ImmutableVector?)Use("coordinates") ?? [0, 1, 2, 3, 4], 5,
                "x, its velocity, y, its velocity and the turn rate", keys);
            return new CoordinatedTurn(state[0], state[1], state[2], state[3], state[4], (double?)Use("period") ?? 1);
        }

        int[] position = Indices((ImmutableVector?)Use("coordinates") ?? throw keys.Missing("coordinates"), 2, "x and y", keys);
        ImmutableVector origin = (ImmutableVector?)Use("origin") ?? [0, 0];
        if (origin.Count != 2)
        {
            throw keys.Blame(new("origin", $"needs 2 numbers, x and y, but has {origin.Count}"));
        }

        return kind == RangeAndBearing
            ? new RangeBearing(position[0], position[1], origin[0], origin[1])
            : new Bearing(position[0], position[1], origin[0], origin[1]);
    }

    private static int[] Indices(ImmutableVector values, int count, string meaning, JsonKeys keys) =>
        values.Count == count && values.All(value => value is >= 0 and <= int.MaxValue && double.IsInteger(value))
            ? [.. values.Select(value => (int)value)]
            : throw keys.Blame(new("coordinates", $"needs {count} whole numbers from 0, for {meaning}, but holds {values}"));
}
