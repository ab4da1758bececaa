using System.Collections.Concurrent;
using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Gmr.Functional.IO;

namespace Gmr.Functional.Cli;

/// <summary>What the user asked for, with each value checked as it is read.</summary>
internal sealed class Request
{
    public const string StandardInput = "standard input";

    private const int MostThreads = 1024;

    /// <summary>The JSON files read so far, which the series of a long table share.</summary>
    private ConcurrentDictionary<string, JsonSource> files = [];

    private Dictionary<string, string> given = [];

    public Request(ParseResult parsed, Terminal terminal)
    {
        (Terminal, VerbName) = (terminal, parsed.CommandResult.Command.Name);
        foreach (SymbolResult child in parsed.CommandResult.Children)
        {
            if (child is OptionResult { Implicit: false } option)
            {
                string value = string.Join(',', option.Tokens.Select(token => token.Value));
                given[option.Option.Name] = value.StartsWith("--", StringComparison.Ordinal)
                    ? throw new GmrException(option.Option.Name, "needs a value")
                    : value;
            }
            else if (child is ArgumentResult { Tokens: [Token source] })
            {
                Source = source.Value;
            }
        }

        if ((Source == "-" ? 1 : 0) + (Text(Flag.Model) == "-" ? 1 : 0) + (Text(Flag.Resume) == "-" ? 1 : 0) > 1)
        {
            throw new GmrException(StandardInput, "can stand for one file only, but - is given for two");
        }

        string implied = Path.GetExtension(Text(Flag.Output))?.ToUpperInvariant() switch
        {
            ".CSV" => "csv",
            ".JSON" => "json",
            ".XLSX" or ".XLS" or ".HTML" or ".HTM" or ".SVG" or ".PNG" or ".PDF" => throw new GmrException(Flag.Output,
                $"writes text, CSV or JSON; a spreadsheet opens a .csv file, {Flag.Plot} draws a picture, and {Flag.Report} writes a page"),
            _ => "text",
        };
        Format = (Choice(Flag.Format, "text", "csv", "json") ?? implied) switch { "csv" => Format.Csv, "json" => Format.Json, _ => Format.Text };
        Threads = Whole(Flag.Threads, 1, MostThreads) ?? Environment.ProcessorCount;
        RequireExtension(Flag.Plot, "an SVG picture", ".svg");
        RequireExtension(Flag.Report, "an HTML page", ".html", ".htm");
    }

    public Terminal Terminal { get; private set; }

    /// <summary>Under <c>--by</c>, the one series that this request is for.</summary>
    public Member? Member { get; private set; }

    public string VerbName { get; }

    /// <summary>The mixture or the series, as typed.</summary>
    public string? Source { get; }

    public string SourceName => Member?.Group.Place ?? NameOf(Source ?? Required(Flag.Model));

    public Format Format { get; }

    public int Threads { get; private set; }

    public bool WantsPictures => Has(Flag.Plot) || Has(Flag.Report);

    public Criterion Criterion => Choice(Flag.Criterion, [.. Criteria.Names]) is string name ? Criteria.Named(name) : Criteria.Bound;

    public static string NameOf(string path) => path == "-" ? StandardInput : path;

    /// <summary>The same request for one series of many: on one thread, with its notices kept, and with no picture but one named.</summary>
    public Request For(Member member, List<string> notices, string? picture = null)
    {
        Request own = (Request)MemberwiseClone();
        own.Member = member;
        own.Terminal = Terminal.Keeping(notices);
        own.Threads = 1;
        own.given = new(given.Where(option => option.Key is not (Flag.Plot or Flag.Report)));
        if (picture is not null)
        {
            own.given[picture] = "";
        }

        return own;
    }

    /// <summary>The same request, with this in place of the file that <c>--model</c> names.</summary>
    public Request WithModel(JsonSource model)
    {
        Request own = (Request)MemberwiseClone();
        own.files = new() { [Required(Flag.Model)] = model };
        return own;
    }

    public bool Has(string flag) => given.ContainsKey(flag);

    public string? Text(string flag) => given.GetValueOrDefault(flag);

    public string Required(string flag) => Text(flag) ?? throw Missing(flag);

    public GmrException Missing(string what) => new(VerbName, $"needs {what}; see gmr {VerbName} --help");

    public int? Whole(string flag, int least, int most) =>
        Text(flag) is not string text ? null
        : int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value
        : throw new GmrException(flag, $"must be a whole number from {least} to {most}, not {Quoted.Text(text)}");

    public double? NonNegative(string flag) =>
        Text(flag) is not string text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) && value >= 0 ? value
        : throw new GmrException(flag, $"must be a number, zero or more, such as 0.01, not {Quoted.Text(text)}");

    public string? Choice(string flag, params string[] choices) =>
        Text(flag) is not string text ? null
        : Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
            ?? throw new GmrException(flag, $"{Quoted.Text(text)} is not one of {string.Join(", ", choices)}");

    /// <summary>Refuses options that would have no effect beside another.</summary>
    public void Exclude(string flag, string reason, params string[] others)
    {
        if (Has(flag) && Array.Find(others, Has) is string other)
        {
            throw new GmrException(other, $"cannot be used with {flag}, {reason}");
        }
    }

    public JsonSource ReadJson(string path) =>
        files.GetOrAdd(path, _ => path == "-" ? JsonSource.FromStream(Terminal.Input, StandardInput) : JsonSource.FromFile(path));

    public RunOptions Run(IProgress<double>? progress = null) => new() { Threads = Threads, Progress = progress };

    /// <summary>A name such as chart.png would promise what the file is not.</summary>
    private void RequireExtension(string flag, string what, params string[] extensions)
    {
        if (Path.GetExtension(Text(flag)) is { Length: > 0 } typed && !extensions.Contains(typed, StringComparer.OrdinalIgnoreCase))
        {
            throw new GmrException(flag, $"writes {what}, so its file must end in {extensions[0]}, not {Quoted.Text(typed)}");
        }
    }
}
