using System.Runtime.CompilerServices;

namespace Gmr.Functional.Cli;

/// <summary>Has a spare core compile the smoother while the arguments and the files are read. It changes no result.</summary>
internal static class Warmup
{
    public static void Start(string[] arguments)
    {
        bool hasSpareCore = Environment.ProcessorCount > 1 && Array.IndexOf(arguments, Flag.Threads) < 0;
        if (RuntimeFeature.IsDynamicCodeCompiled && hasSpareCore && arguments is ["smooth" or "filter" or "fit" or "forecast", ..])
        {
            new Thread(SmoothATinySeries) { IsBackground = true }.Start();
        }
    }

    private static void SmoothATinySeries()
    {
        Mixture noise = Mixture.Univariate([0.9, 0.1], [0, 0], [1, 50]);
        double[] series = [0, 1, 9, 8];
        Band.OfSignal(StateSpaceModel.Create(1, 1, noise, noise, noise).Smooth(series).Steps[0]);
    }
}
