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
    public static (string Kind, ImmutableVector Coordinates, ImmutableVector Numbers)? Describe(StateFunction function) => function switch
    {
        RangeBearing radar => (RangeAndBearing, [radar.X, radar.Y], [radar.OriginX, radar.OriginY]),
        Bearing passive => (BearingOnly, [passive.X, passive.Y], [passive.OriginX, passive.OriginY]),
        CoordinatedTurn turn => (Turn, [turn.X, turn.VelocityX, turn.Y, turn.VelocityY, turn.TurnRate], [turn.Period]),
        _ => null,
    };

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
        JsonKeys keys = json.Object(["kind", "coordinates", "origin", "period", "H"], static (ref value, key) => key switch
        {
            "kind" => value.Text(),
            "period" => value.Number(),
            "H" => StepwiseJson.Take(ref value, isOffset: false),
            _ => (object)value.Vector(),
        });
        string kind = keys.Required<string>("kind");
        (StateFunction Function, string[] Keys) built = kind switch
        {
            _ when !kinds.Contains(kind) =>
                throw keys.Blame("kind", $"must be {string.Join(" or ", kinds.Select(Quoted.Text))}, not {Quoted.Text(kind)}"),
            Linear => (new LinearFunction(keys.Required<Stepwise>("H")), ["kind", "H"]),
            Turn => (TurnOf(keys), ["kind", "coordinates", "period"]),
            _ => (StationOf(keys, kind), ["kind", "coordinates", "origin"]),
        };
        string? stray = keys.Values.Keys.Except(built.Keys).FirstOrDefault();
        return stray is null ? built.Function : throw keys.Blame(stray, $"is no key of the kind \"{kind}\"");
    }

    private static CoordinatedTurn TurnOf(JsonKeys keys)
    {
        ImmutableVector given = keys.Optional<ImmutableVector>("coordinates") ?? [0, 1, 2, 3, 4];
        int[] state = Indices(given, 5, "x, its velocity, y, its velocity and the turn rate", keys);
        return new(state[0], state[1], state[2], state[3], state[4], keys.Optional<double?>("period") ?? 1);
    }

    private static StateFunction StationOf(JsonKeys keys, string kind)
    {
        int[] position = Indices(keys.Required<ImmutableVector>("coordinates"), 2, "x and y", keys);
        ImmutableVector origin = keys.Optional<ImmutableVector>("origin") ?? [0, 0];
        return origin.Count != 2 ? throw keys.Blame("origin", $"needs 2 numbers, x and y, but has {origin.Count}")
            : kind == RangeAndBearing ? new RangeBearing(position[0], position[1], origin[0], origin[1])
            : new Bearing(position[0], position[1], origin[0], origin[1]);
    }

    private static int[] Indices(ImmutableVector values, int count, string meaning, JsonKeys keys) =>
        values.Count == count && values.All(value => value is >= 0 and <= int.MaxValue && double.IsInteger(value))
            ? [.. values.Select(value => (int)value)]
            : throw keys.Blame("coordinates", $"needs {count} whole numbers from 0, for {meaning}, but holds {values}");
}
