namespace Gmr.Functional.IO;

/// <summary>A user's text inside a message, which must stay one short line and must not steer a terminal.</summary>
internal static class Quoted
{
    public static string Text(string text) => $"\"{Printable(text, 60)}\"";

    public static string Printable(string text, int most) =>
        string.Concat(text.Take(most).Select(symbol => char.IsControl(symbol) ? ' ' : symbol)) + (text.Length > most ? "…" : "");
}
