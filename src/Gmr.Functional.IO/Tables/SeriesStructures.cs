namespace Gmr.Functional.IO;

/// <summary>Structures that take their seasons, regressors and times from a table.</summary>
public static class SeriesStructures
{
    /// <summary>The values of one of <see cref="Series.RegressorColumns"/>, named in any letter case.</summary>
    /// <exception cref="GmrException">It was not read as a regressor.</exception>
    public static IEnumerable<double> Regressor(this Series series, string name)
    {
        string[] columns = [.. series.RegressorColumns];
        int exact = Array.IndexOf(columns, name);
        int column = exact >= 0 ? exact : Array.FindIndex(columns, other => NameForms.AreAlike(other, name));
        return column >= 0
            ? series.Regressors.Select(row => column < row.Count ? row[column] : double.NaN)
            : throw new GmrException("regressors", $"the series has none named {Quoted.Text(name)}");
    }

    /// <summary><see cref="Structure.Auto"/> with the periods that the dates suggest, and with the series' regressors.</summary>
    public static Structure AutoStructure(this Series series, bool shifts = true, bool outliers = true) => series.RegressorColumns
        .Select(name => Structure.Regressor(name, series.Regressor(name)))
        .Aggregate(Structure.Auto(series.Periods, shifts, outliers), (sum, regressor) => sum + regressor);
}
