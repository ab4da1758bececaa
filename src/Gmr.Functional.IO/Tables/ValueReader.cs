namespace Gmr.Functional.IO;

/// <summary>Reads the observed cells of each row, with one decimal mark for the whole file.</summary>
internal sealed class ValueReader
{
    private readonly Layout layout;
    private readonly string name;
    private readonly string? missing;
    private readonly char delimiter;
    private readonly Action<string> notify;

    public ValueReader(Layout layout, string name, SeriesOptions options, char delimiter, Action<string> notify)
    {
        (this.layout, this.name, missing, this.delimiter, this.notify) = (layout, name, options.Missing, delimiter, notify);
        Mark = options.DecimalMark is null or '.' or ',' ? options.DecimalMark ?? FindMark(layout.Body) : throw new GmrException("--decimal", "must be . or ,");
    }

    /// <summary>Null while no cell has shown one.</summary>
    public char? Mark { get; private set; }

    public ImmutableVector Read(TextRow row)
    {
        Span<double> values = stackalloc double[layout.Observed.Length];
        Mark ??= FindMark([row]);
        for (int index = 0; index < values.Length; index++)
        {
            string cell = row[layout.Observed[index]];
            values[index] = cell == missing ? double.NaN : Numbers.Parse(cell, Mark ?? '.') ?? (Numbers.IsMissing(cell) ? double.NaN : throw NotANumber(row, index));
        }

        return ImmutableVector.Create(values);
    }

    private GmrException NotANumber(TextRow row, int index)
    {
        string cell = row[layout.Observed[index]];
        return new($"{name}, line {row.Line}, column {Quoted.Text(layout.NameOf(layout.Observed[index]))}", Numbers.IsNumber(cell)
            ? $"{Quoted.Text(cell)} is not a number with the decimal mark '{Mark}' that the file has elsewhere; --decimal says which is meant"
            : $"{Quoted.Text(cell)} is not a finite number; leave the cell empty or say --missing if it is missing"
                + (layout.Observed.Length > 1 ? ", or choose the columns with --columns" : ""));
    }

    private char? FindMark(List<TextRow> rows)
    {
        (TextRow? doubtful, string example, int hundreds, int marked, bool startsSmall) = (null, "", 0, 0, false);
        foreach (TextRow row in rows)
        {
            foreach (int column in layout.Observed)
            {
                string cell = row[column];
                if (cell.AsSpan().IndexOfAny('.', ',') < 0 || cell == missing)
                {
                    hundreds += Math.Abs(Numbers.Parse(cell, '.') ?? 0) is >= 100 and < 1000 ? 1 : 0;
                    continue;
                }

                (double? withPoint, double? withComma) = (Numbers.Parse(cell, '.'), Numbers.Parse(cell, ','));
                if (withPoint is null != withComma is null)
                {
                    return withPoint is null ? ',' : '.';
                }

                startsSmall |= Math.Min(Math.Abs(withPoint ?? 10), Math.Abs(withComma ?? 10)) < 10;
                if (withPoint is not null && marked++ == 0)
                {
                    (doubtful, example) = (row, cell);
                }
            }
        }

        return doubtful is null ? null : Settle(doubtful, example, isAmongHundreds: startsSmall && hundreds * 20 >= marked);
    }

    /// <summary>Every mark in the file stands before exactly three digits, as in 1.234.</summary>
    private char Settle(TextRow row, string example, bool isAmongHundreds)
    {
        bool hasPoint = example.Contains('.');
        if (hasPoint && (delimiter == ',' || (delimiter != ';' && !isAmongHundreds)))
        {
            return '.';
        }

        if (!isAmongHundreds && delimiter != ',')
        {
            throw new GmrException($"{name}, line {row.Line}", $"in {Quoted.Text(example)} the mark could be decimal or could group thousands; say --decimal . or --decimal ,");
        }

        notify($"{name}, line {row.Line}: {Quoted.Text(example)} was read as thousands; --decimal {(hasPoint ? '.' : ',')} says otherwise");
        return hasPoint ? ',' : '.';
    }
}
