namespace Gmr.Functional.IO;

/// <summary>A user's text inside a message, which must stay one short line and must not steer a terminal.</summary>
internal static class Quoted
{
    public static string Text(string text) => $"\"{Printable(text, 60)}\"";

    public static string Printable(string text, int most) =>
        string.Create(Math.Min(text.Length, most), text, static (shown, whole) =>
        {
            for (int index = 0; index < shown.Length; index++)
            {
                shown[index] = char.IsControl(whole[index]) ? ' ' : whole[index];
            }
        }) + (text.Length > most ? "…" : "");
}
