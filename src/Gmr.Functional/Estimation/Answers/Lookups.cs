using LanguageExt;

namespace Gmr.Functional;

/// <summary>Questions of a result that may have no answer.</summary>
public static class Lookups
{
    /// <summary>The value of the parameter with this name, or none.</summary>
    public static Option<double> FindParameter(this ModelFit fit, string name) =>
        fit.Parameters.Where(parameter => parameter.Name == name).Select(parameter => parameter.Value).HeadOrNone();

    /// <summary>The first event at this step, or none.</summary>
    public static Option<SeriesEvent> FindEvent(this Analysis analysis, long index) =>
        analysis.Events.Where(found => found.Index == index).HeadOrNone();
}
