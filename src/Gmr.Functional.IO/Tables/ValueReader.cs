namespace Gmr.Functional.IO;

/// <summary>Reads the numbers of each row, with one decimal mark for all the text of a file.</summary>
internal sealed class ValueReader(RowSource source)
{
    private readonly Layout layout = source.Layout;
    private readonly string? missing = source.Options.Missing;
    private readonly DecimalMarks marks = new(source);

    /// <summary>Null while no cell has shown one.</summary>
    private char? mark = source.Mark;

    public ImmutableVector Observation(TextRow row)
    {
        mark ??= marks.Find([row]);
        return Read(row, layout.Observed);
    }

    public ImmutableVector? Regressors(TextRow row) => layout.Regressors.Length == 0 ? null : Read(row, layout.Regressors);

    private static double? Dummy(string cell) => cell.ToLowerInvariant() switch
    {
        "true" or "yes" => 1,
        "false" or "no" => 0,
        _ => null,
    };

    private ImmutableVector Read(TextRow row, int[] columns)
    {
        Span<double> values = stackalloc double[columns.Length];
        for (int index = 0; index < values.Length; index++)
        {
            int column = columns[index];
            string cell = row[column];
            char own = row.IsTyped(column) ? '.' : mark ?? '.';
            values[index] = cell == missing ? double.NaN : Numbers.Parse(cell, own) ?? Unusual(row, column);
        }

        return ImmutableVector.Create(values);
    }

    private double Unusual(TextRow row, int column)
    {
        string cell = row[column];
        if (Numbers.IsMissing(cell))
        {
            return double.NaN;
        }

        // In a workbook, the odd cell of text was typed by hand, with whichever mark came to hand.
        char other = mark == ',' ? '.' : ',';
        double? typed = source.Delimiter is null && source.Options.DecimalMark is null ? Numbers.Parse(cell, other) : null;
        return typed ?? (layout.Regressors.Contains(column) ? Dummy(cell) : null) ?? throw NotANumber(row, column);
    }

    private GmrException NotANumber(TextRow row, int column)
    {
        string cell = Quoted.Text(row[column]);
        string place = $"{source.Name}, line {row.Line}, column {Quoted.Text(layout.NameOf(column))}";
        if (Numbers.IsNumber(row[column]))
        {
            string cause = $"{cell} is not a number with the decimal mark '{mark}' that the file has elsewhere";
            return new Remark(cause, $"{Setting.DecimalMark} says which is meant").At(place);
        }

        FormattableString hint = $"leave the cell empty or say {Setting.Missing} if it is missing";
        if (layout.Observed.Length > 1)
        {
            hint = $"{hint}, or choose the columns with {Setting.Columns}";
        }

        return new Remark($"{cell} is not a finite number", hint).At(place);
    }
}
