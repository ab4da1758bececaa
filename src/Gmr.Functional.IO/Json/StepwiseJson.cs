namespace Gmr.Functional.IO;

/// <summary>A model's matrix or offset: one value, or an object that lists one for each step.</summary>
internal static class StepwiseJson
{
    private const string PerStep = "perStep";

    public static bool IsOffset(string key) => key.EndsWith("Offset", StringComparison.Ordinal);

    public static Stepwise Take(ref JsonCursor json, bool isOffset)
    {
        if (!json.AtObject)
        {
            return isOffset ? (Stepwise)json.Vector() : json.Matrix();
        }

        JsonKeys keys = json.Object([PerStep], (ref value, _) =>
            isOffset ? value.List("steps", static (ref item) => item.Vector()) : value.List("steps", static (ref item) => item.Matrix()));
        object steps = keys.Required<object>(PerStep);
        return keys.Blaming(() =>
            isOffset ? Stepwise.PerStep((List<ImmutableVector>)steps) : Stepwise.PerStep((List<ImmutableMatrix>)steps));
    }

    public static void PutMatrix(JsonSink json, string key, Stepwise matrix)
    {
        if (matrix.Varies)
        {
            json.Object(key, inner => inner.Matrices(PerStep, matrix.Values));
        }
        else
        {
            json.Matrix(key, matrix.Values[0]);
        }
    }

    public static void PutOffset(JsonSink json, string key, Stepwise offset)
    {
        if (offset.Varies)
        {
            json.Object(key, inner => inner.Vectors(PerStep, offset.Values.Select(value => value.Column(0))));
        }
        else
        {
            json.Vector(key, offset.Values[0].Column(0));
        }
    }
}
