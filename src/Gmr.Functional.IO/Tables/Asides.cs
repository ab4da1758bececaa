namespace Gmr.Functional.IO;

/// <summary>The rows among the data that are no steps: totals, averages, footnotes and a repeated header.</summary>
internal sealed class Asides(RowSource source)
{
    private const int RowsNamed = 3;

    /// <summary>With no label to go by, a last value is a total only if it sums this many others.</summary>
    private const int FewestSummed = 6;

    private readonly int[] time = source.Layout.Time;
    private readonly int first = source.Layout.Observed[0];
    private readonly Sum all = new();
    private Sum block = new();
    private int named;

    private static HashSet<string> TotalWords => field ??= new(StringComparer.OrdinalIgnoreCase)
    {
        "total", "totals", "subtotal", "sum", "average", "avg", "mean", "overall", "annual", "ytd", "all", "summe", "gesamt",
        "insgesamt", "gesamtergebnis", "zwischensumme", "ergebnis", "mittelwert", "durchschnitt", "totale", "totaal", "totalt",
        "totales", "totaux", "somme", "moyenne", "suma", "soma", "summa", "promedio", "razem", "celkem", "toplam", "yhteensä",
        "összesen", "итого", "всего", "итог", "合計", "総計", "小計", "計", "合计", "总计", "小计", "平均", "합계", "총계",
    };

    /// <summary>A time cell of a usual row.</summary>
    private string Usual => field ??= source.Sample.Select(row => row[time[0]])
        .OrderBy(cell => cell.Any(char.IsDigit)).ThenBy(cell => cell.Length).ElementAt(source.Sample.Count / 2);

    public static bool NamesTotal(string cell) => cell.Any(char.IsLetter)
        && string.Concat(cell.Select(symbol => char.IsLetter(symbol) ? symbol : ' ')).Split(' ').Any(TotalWords.Contains);

    /// <summary>The sample's rows of data.</summary>
    public static List<TextRow> Without(RowSource source)
    {
        Asides asides = new(source with { Notify = _ => { } });
        return !source.Sample.Exists(asides.IsSuspect) ? source.Sample : source.Sample.FindAll(row =>
        {
            bool isAside = asides.Include(row);
            asides.Tally(isAside ? double.NaN : asides.ValueOf(row));
            return !isAside;
        });
    }

    /// <summary>Whether a row is one, which the user is then told.</summary>
    public bool Include(TextRow row)
    {
        if (!IsSuspect(row) || Reason(row) is not string reason)
        {
            return false;
        }

        if (++named <= RowsNamed)
        {
            source.Tell(row.Line, $"left out {row.Shown}, {reason}{(named == RowsNamed ? "; any more like it are left out too" : "")}");
        }

        block = new();
        return true;
    }

    /// <summary>Takes in the first value of a row of data.</summary>
    public void Tally(double value)
    {
        all.Add(value);
        block.Add(value);
    }

    /// <summary>A quick test that nearly every row of data fails.</summary>
    private bool IsSuspect(TextRow row)
    {
        if (time.Length == 0)
        {
            return source.IsWhole && ReferenceEquals(row, source.Sample[^1]);
        }

        foreach (int column in time)
        {
            string cell = row[column];
            bool isInDigits = cell.Length > 0 && char.IsAsciiDigit(cell[0]) && char.IsAsciiDigit(cell[^1]);
            if (!isInDigits || (cell.Length == 4 && Usual.Length > 5))
            {
                return true;
            }
        }

        return false;
    }

    private string? Reason(TextRow row)
    {
        if (time.Length == 0)
        {
            bool standsOut = all.NonZero >= FewestSummed && Math.Abs(ValueOf(row)) > 3 * all.Largest;
            return standsOut && Sums(row, all, isLabelled: false) ? "which is the sum of the rows above, and so seems a total" : null;
        }

        string label = row[time[0]];
        bool isBlank = Array.Exists(time, column => row[column].Length == 0);
        bool areTimes = Usual.Any(char.IsDigit);
        bool isTotal = isBlank ? row.Cells.Any(NamesTotal) : Array.Exists(time, column => NamesTotal(row[column]));
        if (isTotal && !NamesTotal(Usual) && (areTimes || TotalWords.Contains(label.Split(' ')[^1].TrimEnd(':'))))
        {
            return "a total";
        }

        bool isName = areTimes && !label.Any(char.IsDigit);
        bool isEmpty = !Array.Exists(source.Layout.Observed, column => Numbers.IsNumber(row[column]));
        bool isLong = label.Length > Usual.Length + 12 && !TimeStyles.IsDate(label);
        bool isCaption = label is [not (>= '0' and <= '9'), ..] && label.Contains(": ") && !Usual.Contains(": ");
        if (areTimes && (isCaption || (isEmpty && (isName || isBlank || isLong))))
        {
            return "a note";
        }

        bool isYear = label.Length == 4 && Usual.Length > 5 && Numbers.IsNumber(label) && !Numbers.IsNumber(Usual);
        if (!(isBlank || isName || isYear))
        {
            return null;
        }

        if (source.IsWhole && ReferenceEquals(row, source.Sample[0]))
        {
            Sum below = new();
            source.Sample[1..].ForEach(other => below.Add(ValueOf(other)));
            return Sums(row, below, isLabelled: true) ? "a total or mean of the rows below" : null;
        }

        return Sums(row, all, isLabelled: true) || Sums(row, block, isLabelled: true) ? "a total or mean of the rows above" : null;
    }

    /// <summary>Within the rounding of the value and of its terms.</summary>
    private bool Sums(TextRow row, Sum terms, bool isLabelled)
    {
        string cell = row[first];
        int mark = cell.LastIndexOf(source.MarkOf(row, first));
        double unit = Math.Pow(10, mark < 0 ? 0 : mark + 1 - cell.Length);
        double rounding = isLabelled ? unit * Math.Sqrt(terms.Count) / 2 : unit / 2;
        double slack = Math.Min(rounding, 0.01 * terms.Size) + (1e-12 * terms.Size);
        double value = ValueOf(row);
        bool isMean = isLabelled && Math.Abs(value - (terms.Total / terms.Count)) <= Math.Min(unit / 2, slack) + (1e-12 * terms.Size);
        return terms.NonZero >= 2 && (Math.Abs(value - terms.Total) <= slack || isMean);
    }

    private double ValueOf(TextRow row) =>
        row[first] == source.Options.Missing ? double.NaN : Numbers.Parse(row[first], source.MarkOf(row, first)) ?? double.NaN;

    private sealed class Sum
    {
        public long Count;
        public long NonZero;
        public double Total;
        public double Size;
        public double Largest;

        public void Add(double value)
        {
            if (double.IsNaN(value))
            {
                return;
            }

            Count++;
            NonZero += value == 0 ? 0 : 1;
            Total += value;
            Size += Math.Abs(value);
            Largest = Math.Max(Largest, Math.Abs(value));
        }
    }
}
