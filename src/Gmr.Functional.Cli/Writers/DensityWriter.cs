using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>A mixture fitted to samples, in each format.</summary>
internal static class DensityWriter
{
    public static string Headline(Estimated estimated)
    {
        string[] columns = estimated.Table.Columns;
        string names = Words.Coordinates(columns.Length, column => Words.Label(columns[column]));
        string samples = $"{Words.Count(estimated.Table.Points.Length, "sample")} of {names}";
        string components = Words.Count(estimated.Mixture.Count, "component");
        if (estimated.IsKernel)
        {
            return $"A kernel estimate from {samples}, {(estimated.WasChosen ? "in" : "reduced to")} {components}.";
        }

        string choice = estimated.WasChosen ? $" That order has the least BIC; {Flag.To} sets another." : "";
        string score = estimated.MeanLogDensity() is double mean ? $" The mean log-density is {Words.Number(mean)}." : "";
        return $"Fitted {components} to {samples}.{choice}{score}";
    }

    public static void Json(JsonSink json, Estimated estimated)
    {
        MixtureFile.Put(json, estimated.Mixture);
        json.Object("samples", inner =>
        {
            inner.Count("count", estimated.Table.Points.Length);
            inner.Texts("columns", estimated.Table.Columns);
            if (estimated.MeanLogDensity() is double mean)
            {
                inner.Number("meanLogDensity", mean);
            }
        });
    }

    public static void Text(TextWriter text, Estimated estimated)
    {
        text.WriteLine($"{Headline(estimated)}\n");
        ReductionWriter.WriteComponents(text, estimated.Mixture, clusters: null);
    }
}
