namespace Gmr.Functional.Cli;

/// <summary><c>gmr density</c>.</summary>
internal static class DensityVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        bool isKernel = request.Has(Flag.Kernel);
        int? order = request.Whole(Flag.To, 1, isKernel ? Limits.Components : Limits.FittedComponents);
        SampleTable table = SampleTable.Read(request);
        Estimated estimated = ProgressLine.During(request, "Fitting", progress =>
        {
            Estimated found = new(table, Estimate(table, order, isKernel, request.Run(progress)), isKernel, WasChosen: order is null);
            Pictures.IfWanted(request, outputs)?.OfDensity(found);
            return found;
        });
        if (!estimated.HasDensity)
        {
            request.Terminal.Say(
                $"{request.SourceName}: a column is constant or follows from the others, so the covariances are singular; "
                + $"{Flag.Columns} can leave it out");
        }

        outputs.Finish(request.Format,
            json => DensityWriter.Json(json, estimated),
            text => ReductionTable.Write(text, estimated.Mixture),
            text => DensityWriter.Text(text, estimated));
    }

    private static Mixture Estimate(SampleTable table, int? order, bool isKernel, RunOptions run)
    {
        if (!isKernel)
        {
            return Mixture.FromSamples(table.Points, order, table.Weights, run);
        }

        Mixture kernels = Mixture.KernelEstimate(table.Points, table.Weights);
        return order is int most ? kernels.Reduce(most, options: run) : kernels;
    }
}
