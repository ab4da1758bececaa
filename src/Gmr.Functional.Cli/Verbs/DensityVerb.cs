namespace Gmr.Functional.Cli;

/// <summary><c>gmr density</c>.</summary>
internal static class DensityVerb
{
    public static void Run(Request request, Outputs outputs)
    {
        bool isKernel = request.Has(Flag.Kernel);
        int? order = request.Whole(Flag.To, 1, isKernel ? Limits.Components : Limits.FittedComponents);
        SampleTable table = SampleTable.Read(request);
        Estimated estimated;
        try
        {
            using (ProgressLine progress = new(request.Terminal, "Fitting"))
            {
                estimated = new(table, Estimate(table, order, isKernel, request.Run(progress)), isKernel, WasChosen: order is null);
            }

            if (request.WantsPictures)
            {
                new Pictures(request, outputs).OfDensity(estimated);
            }
        }
        catch (GmrException fault)
        {
            throw fault.Within(request.SourceName);
        }

        if (!estimated.HasDensity)
        {
            request.Terminal.Say(
                $"{request.SourceName}: a column is constant or follows from the others, so the covariances are singular; "
                + $"{Flag.Columns} can leave it out");
        }

        DensityWriter.Write(estimated, request.Format, outputs);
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
