namespace Gmr.Functional.IO;

/// <summary>The rows of one series of a long table, not yet read. Groups may be read on different threads.</summary>
internal sealed record SeriesGroup(string Name, RowSource Table, List<TextRow> Rows)
{
    /// <summary>What messages call it. Its slash is not a path's, so that the file's name can still be told from its folder.</summary>
    public string Place => $"{Table.Name} [{Quoted.Printable(Name, 60).Replace('/', '∕').Replace('\\', '∖')}]";

    /// <summary>The series carries the earlier notices too, which are about the whole table.</summary>
    public Series Read(SeriesOptions options, Func<Remark, string> word, List<Remark> earlier)
    {
        List<string> notices = [.. earlier.Select(word)];
        return new(Open(options, notice => notices.Add(word(notice)), isWhole: true), notices) { Name = Name };
    }

    public SeriesReader Open(SeriesOptions options, Action<Remark> notify, bool isWhole)
    {
        if (Name.Length == 0)
        {
            string column = Quoted.Text(Table.Layout.Reference(Table.Layout.Ids[0]));
            throw Table.Fault(Rows[0].Line, $"has no {column}; fill it in on every row");
        }

        RowSource source = Table with
        {
            Name = Place,
            Options = options with { By = Table.Options.By, DayFirst = Table.Options.DayFirst },
            Notify = notify,
            Sample = Rows.Count > IO.Table.SampleRows ? Rows[..IO.Table.SampleRows] : Rows,
            IsWhole = isWhole && Rows.Count <= IO.Table.SampleRows,
        };
        return new(source, Rows);
    }
}
