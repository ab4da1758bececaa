namespace Gmr.Functional.IO;

/// <summary>Finds whether the text cells of a table have a decimal point or a decimal comma.</summary>
internal sealed class DecimalMarks(RowSource source)
{
    private readonly int[] columns = [.. source.Layout.Observed, .. source.Layout.Regressors];

    /// <summary>Null if no cell has either.</summary>
    public char? Find(List<TextRow> rows)
    {
        if (source.Options.DecimalMark is char given)
        {
            return given is '.' or ',' ? given : throw new GmrException(Setting.DecimalMark.InCode, "must be . or ,");
        }

        (TextRow Row, int Column)? doubtful = null;
        int marked = 0;
        bool startsSmall = false;
        foreach (TextRow row in rows)
        {
            foreach (int column in columns)
            {
                string cell = Numbers.PlainDigits(row[column]);
                if (!cell.AsSpan().ContainsAny('.', ',') || row.IsTyped(column) || cell == source.Options.Missing)
                {
                    continue;
                }

                double? withPoint = Numbers.Parse(cell, '.');
                double? withComma = Numbers.Parse(cell, ',');
                if (withPoint is null != withComma is null)
                {
                    return withPoint is null ? ',' : '.';
                }

                startsSmall |= Math.Min(Math.Abs(withPoint ?? 10), Math.Abs(withComma ?? 10)) < 10;
                doubtful = withPoint is not null && marked++ == 0 ? (row, column) : doubtful;
            }
        }

        return doubtful is (TextRow first, int at)
            ? LikeTypedCells(rows, first, at) ?? Settle(first, at, startsSmall && Hundreds(rows) * 20 >= marked)
            : null;
    }

    private static bool IsHundreds(string cell) =>
        !cell.AsSpan().ContainsAny('.', ',') && Math.Abs(Numbers.Parse(cell, '.') ?? 0) is >= 100 and < 1000;

    private int Hundreds(List<TextRow> rows) => rows.Sum(row => columns.Count(column => IsHundreds(row[column])));

    /// <summary>The reading whose size is nearer to that of the numbers in the same column of a workbook.</summary>
    private char? LikeTypedCells(List<TextRow> rows, TextRow row, int column)
    {
        double[] sizes = [.. rows.Where(other => other.IsTyped(column))
            .Select(other => Math.Abs(Numbers.Parse(other[column], '.') ?? 0)).Order()];
        if (sizes.Length == 0 || sizes[sizes.Length / 2] == 0)
        {
            return null;
        }

        double Distance(char mark) => Math.Abs(Math.Log(Math.Abs(Numbers.Parse(row[column], mark)!.Value) / sizes[sizes.Length / 2]));
        char nearer = Distance('.') <= Distance(',') ? '.' : ',';
        string reading = $"the text {Quoted.Text(row[column])} was read with the decimal mark '{nearer}'";
        source.Tell(row.Line, $"{reading}, to be like the numbers around it", $"{Setting.DecimalMark} says otherwise");
        return nearer;
    }

    /// <summary>Every mark in the file stands before exactly three digits, as in 1.234.</summary>
    private char Settle(TextRow row, int column, bool isAmongHundreds)
    {
        string example = Quoted.Text(row[column]);
        bool hasPoint = Numbers.PlainDigits(row[column]).Contains('.');
        bool isEnglish = source.Delimiter is ',' or null;
        if (hasPoint && (isEnglish || (source.Delimiter != ';' && !isAmongHundreds)))
        {
            return '.';
        }

        if (!isAmongHundreds && !isEnglish)
        {
            string doubt = $"in {example} the mark could be decimal or could group thousands";
            throw source.Fault(row.Line, doubt, $"say {Setting.Decimal('.')} or {Setting.Decimal(',')}");
        }

        source.Tell(row.Line, $"{example} was read as thousands", $"{Setting.Decimal(hasPoint ? '.' : ',')} says otherwise");
        return hasPoint ? ',' : '.';
    }
}
