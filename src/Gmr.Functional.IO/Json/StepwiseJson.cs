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

        JsonKeys keys = json.Object(PerStep);
        List<ImmutableVector>? offsets = null;
        List<ImmutableMatrix>? matrices = null;
        while (json.NextKey(keys) is not null)
        {
            offsets = isOffset ? json.List("steps", static (ref item) => item.Vector()) : null;
            matrices = isOffset ? null : json.List("steps", static (ref item) => item.Matrix());
        }

        if (offsets is null && matrices is null)
        {
            throw keys.Missing(PerStep);
        }

        try
        {
            return offsets is null ? Stepwise.PerStep(matrices!) : Stepwise.PerStep(offsets);
        }
        catch (GmrException fault)
        {
            throw keys.Blame(fault);
        }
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
